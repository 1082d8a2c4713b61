"""From a transcript to the ledger, by way of the speaker."""

import pytest

from bot.dispatch.spoken import typed_lines
from bot.language.hospitals import Directory
from bot.ledger.entries import decode, encode
from bot.ledger.events import Entry
from bot.ledger.state import Ledger
from bot.messages import Speech
from tests.scene import example_region

REPORT = "Tag four eight two one, immediate, male, age thirty-four. Going to V-C-M-C, Medic twelve."


def speak(scene, who, words, **details):
    return scene.say(who, words, speech=Speech.WORDS, attachment=True, **details)


@pytest.mark.parametrize(
    ("transcript", "lines"),
    [
        (REPORT, ["tag 4821, immediate, male, age thirty four, Going to VCMC, Medic twelve"]),
        ("Sent, one two three four, two S. V. H., over.", ["send 1234, to SVH"]),
        ("Send one two three four to the CMC.", ["send 1234 to VCMC"]),
        ("Send one two three four to the CMH.", ["send 1234 to the CMH"]),
        ("Send one two three four to S-X-H.", ["send 1234 to S-X-H"]),
        ("Arrived. Tag one two three four.", ["arrived tag 1234"]),
        ("Tag one-two-three-four, miner, mail, run over.", ["tag 1234, minor, male, run over"]),
        ("Tag one one one one, red. Tag two two two two, green.", ["tag 1111, red", "tag 2222, green"]),
        ("Tag for eight to one, red.", ["tag 4821, red"]),
        ("Send one two three to SVH.", ["send 123 to SVH"]),
        ("Tag one two three four, male, eight sixty, to PV eight.", ["tag 1234, male, age sixty, to PVH"]),
        ("Tag one two three four, male, eight, to St. Johns.", ["tag 1234, male, eight, to St Johns"]),
        ("Send one two three four to St. John.", ["send 1234 to St Johns"]),
        ("Send one two three four to St. John's.", ["send 1234 to St John's"]),
        ("Send one two three four to St. Luke.", ["send 1234 to St Luke"]),
        ("One immediate, two delays.", ["One immediate, two delayed"]),
        ("Two, four, six.", ["Two, four, six"]),
        (" ... ", []),
    ],
)
def test_a_transcript_in_typed_form(transcript, lines):
    assert typed_lines(transcript, Directory(example_region().hospitals)) == lines


def test_nothing_is_recorded_or_passed_on_until_the_speaker_confirms(scene):
    heard = speak(scene, "medcomm", REPORT)
    assert heard["medcomm"] == (
        f'Heard: "{REPORT}"\n'
        "NOT recorded yet. Check each number: Tag 4821: Immediate, male 34, to VCMC, unit M12. "
        "VCMC is Ventura County Medical Center. Reply:\n1 right, record it\n2 wrong, discard it"
    )
    assert (list(heard.kinds), scene.patients) == (["medcomm"], {})
    assert "4821" in scene.say("medcomm", "1")["vcmc"]
    assert scene.patient("4821", "category", "age", "hospital", "unit") == ("immediate", 34, "VCMC", "M12")


def test_it_is_missing_until_then_survives_a_restart_and_is_chased(scene):
    speak(scene, "medcomm", REPORT)
    scene.ledger = Ledger()
    for entry in scene.entries:
        event = decode(entry.event.kind, entry.event.version, encode(entry.event))
        scene.ledger.apply(Entry(event, entry.at, entry.recorded, entry.author))
    assert "tag 4821" in scene.say("base", "missing")["base"]
    assert "NOT recorded" in scene.wait(minutes=5)["base"]
    scene.say("medcomm", "1")
    assert list(scene.patients) == ["4821"]


@pytest.mark.parametrize("answer", ["2", "tag 4821 D F 43"])
def test_it_can_be_discarded_or_typed_over(scene, answer):
    speak(scene, "medcomm", REPORT)
    scene.say("medcomm", answer)
    assert not scene.ledger.questions.open
    assert [patient["hospital"] for patient in scene.patients.values()] in ([], [None])


@pytest.mark.parametrize("words", ["One.", REPORT])
def test_speech_confirms_nothing(scene, words):
    speak(scene, "medcomm", REPORT)
    speak(scene, "medcomm", words)
    assert (scene.patients, len(scene.ledger.questions.open)) == ({}, 1)


def test_two_patients_heard_as_one_tag_are_both_kept_in_view(scene):
    speak(scene, "triage", "Tag four eight two one, immediate, male, age thirty.")
    speak(scene, "triage", "Tag four eight two one, delayed, female, age sixty.")
    assert "Immediate, male 30" in scene.say("triage", "missing")["triage"]
    scene.say("triage", "1")
    assert "Delayed, female 60" in scene.say("triage", "missing")["triage"]


def test_a_short_tag_is_pointed_out(scene):
    assert "Is a digit missing from 736?" in speak(scene, "triage", "Tag seven three six, red.")["triage"]


def test_a_spoken_name_is_neither_kept_nor_passed_on(scene):
    heard = speak(scene, "triage", "Tag four eight two one, red, name Placeholder Zzyzx, broken arm.")
    heard += [*scene.say("base", "missing"), *scene.wait(minutes=5), *scene.say("triage", "1")]
    assert "The name was left out" in heard["triage"]
    assert scene.patient("4821", "category", "injuries") == ("immediate", "broken arm")
    assert "Zzyzx" not in repr([heard, scene.entries])


def test_each_patient_in_a_note_is_confirmed_apart(scene):
    speak(scene, "triage", "Tag one one one one, red. Tag two two two two, green.")
    scene.say("triage", "3")
    assert list(scene.patients) == ["2222"]


def test_a_hospital_speaks_its_beds_and_an_arrival(scene):
    assert "SVH can take 2 Immediate, 4 Delayed, 6 Minor." in speak(scene, "svh", "Two, four, six.")["svh"]
    assert scene.beds("SVH")[0] == 3
    scene.say("svh", "1")
    assert scene.beds("SVH")[0] == 2
    scene.say("medcomm", "tag 4821 I M 34 to SVH unit M12")
    assert "4821 arrived at SVH." in speak(scene, "svh", "Arrived, tag four eight two one.")["svh"]
    scene.say("svh", "3")
    assert scene.patient("4821", "status") == "arrived"


def test_spoken_beds_confirmed_late_do_not_overwrite_newer_ones(scene):
    [question] = speak(scene, "svh", "Two, four, six.")
    scene.say("svh", "0 1 2")
    scene.say("svh", "", button=question.buttons[0].value)
    assert scene.beds("SVH")[0] == 0


@pytest.mark.parametrize(
    ("who", "words"),
    [
        ("duty", "Close."),
        ("medcomm", "Thank you."),
        ("svh", "Tag one two three four, red."),
        ("svh", "Two, four."),
    ],
)
def test_anything_else_is_shown_and_must_be_typed(scene, who, words):
    before = len(scene.entries)
    [answer] = speak(scene, who, words)
    assert words in answer.text and "NOT recorded" in answer.text and answer.confidential
    assert len(scene.entries) == before


def test_a_query_is_answered_at_once(scene):
    scene.say("medcomm", "tag 4821 I M 34")
    assert "on scene" in speak(scene, "medcomm", "Where, four eight two one?")["medcomm"]


@pytest.mark.parametrize("why", [why for why in Speech if why is not Speech.WORDS])
def test_a_note_without_words_asks_for_text(scene, why):
    text = scene.say("medcomm", "", speech=why, attachment=True)["medcomm"]
    assert text.startswith("Nothing recorded: ") and text.endswith("Please type it.")


def test_in_a_group_only_a_report_is_answered(scene):
    assert speak(scene, "transport in ops", "Send more ambulances.") == []
    assert "NOT recorded yet" in speak(scene, "transport in ops", REPORT)["ops"]
