"""What the bot says on the air unasked, and what it never says there."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from bot import rules
from bot.commands import COMMANDS
from bot.courier.letter import Letter
from bot.desk.records import load_outgoing, store_outgoing
from tests.bot.radio.air import RadioScene, aired

POLL = "Beds beyond 0 inbound? Send IMM DEL MINOR like 2 4 6"
SECRET = "Zzyzx"


def test_the_first_poll_gives_the_size_of_the_incident_and_not_its_name(quiet):
    heard = quiet.say("medcomm", "mci Rice Ave, 20 patients")
    assert aired(heard, "svh") == ["MCI level II, about 20 pts", POLL]
    assert aired(quiet.wait(minutes=2), "svh") == [POLL]


def test_a_drill_says_so_and_so_does_the_real_incident_that_ends_it(quiet):
    assert aired(quiet.say("medcomm", "drill Harbor"), "svh")[0].startswith("DRILL ")
    assert aired(quiet.transmit("races", "drill tag 4821 I M 34"), "races")[0].startswith("DRILL OK 4821")
    assert aired(quiet.say("medcomm", "mci Rice Ave"), "svh")[0] == "Drill over. This is REAL"


def test_a_hospital_hears_of_a_patient_a_change_and_a_diversion(scene):
    lines = ("tag 4821 D M 34 crushed leg to SVH unit M12 eta 10", "tag 4821 I", "divert 4821 to CMH")
    assert [aired(scene.say("medcomm", line), "svh") for line in lines] == [
        ["Coming: 4821 DEL M/34 to SVH by M12 ETA 14:10"],
        ["Update: 4821 IMM M/34 to SVH by M12 ETA 14:10"],
        ["4821 is NOT yours now: moved to CMH"],
    ]


def test_contamination_is_announced_and_marked_on_each_patient(scene):
    assert aired(scene.say("medcomm", "decon on"), "svh") == [
        "DECON: patients are contaminated, walk-ins too"
    ]
    assert aired(scene.say("medcomm", "tag 4821 I M 34 to SVH"), "svh")[0].endswith(" DECON")


def test_a_hospital_is_asked_about_an_overdue_patient_and_told_of_the_clear(scene):
    scene.say("medcomm", "tag 4821 I M 34 to SVH unit M12 eta 5")
    assert "Overdue: 4821 IMM M/34. If with you send: 4821 here" in aired(scene.wait(minutes=16), "svh")
    assert aired(scene.say("medcomm", "clear"), "svh") == ["MCI scene clear", "Inbound: 4821"]


def test_free_text_loses_the_radio_address_and_does_not_ride_on_a_notice(scene):
    heard = scene.say("medcomm", "tag 4821 I M 34 to SVH unit M12\nupdate use the back door")
    on_air = {"back door" in each.text: bool(each.on_air) for each in heard if each.to == "svh"}
    assert on_air == {True: False, False: True}
    routes = {"back door" in each.text: each.route[-1].channel for each in heard if each.to == "svh"}
    assert routes == {True: "sms", False: "aprs"}


def test_a_communications_test_goes_out_and_is_answered_by_radio(quiet):
    heard = quiet.keep(rules.on_communications_test(quiet.ledger, quiet.region, quiet.now))
    assert aired(heard, "svh") == ["TEST of the MCI bot. No incident. Reply OK"]
    assert quiet.transmit("svh", "OK") == []
    assert "svh" in quiet.ledger.communications_test.answered


def test_the_wording_survives_the_outbox(scene):
    [notice] = [each for each in scene.say("medcomm", "tag 4821 I M 34 to SVH eta 14:10") if each.to == "svh"]
    letter = Letter(1, load_outgoing(store_outgoing(notice)))
    assert letter.outgoing.on_air == "Coming: 4821 IMM M/34 to SVH not left ETA 14:10"
    assert letter.outgoing.route == scene.region.person("svh").addresses


def test_no_join_code_or_link_is_transmitted(scene):
    scene.on_air.clear()
    assert "join" in scene.say("medcomm", "invite crew")["medcomm"]
    scene.say("duty", "board")
    assert scene.on_air == []


def _with_secrets():
    """Every command's examples, with a secret word after them, and in place of each of their words."""
    for command in COMMANDS.values():
        for role, examples in command.examples.items():
            for words in map(str.split, examples):
                yield role, " ".join(words)
                for place in range(1, len(words) + 1):
                    yield role, " ".join([*words[:place], SECRET, *words[place + 1 :]])


LINES = st.sampled_from(list(_with_secrets()))
STEPS = st.tuples(LINES, st.booleans(), st.sampled_from([None, None, 0, 1]), st.sampled_from([0, 0, 0, 6]))


@settings(max_examples=30)
@given(st.lists(STEPS, min_size=10, max_size=25))
def test_whatever_is_typed_by_whomever_no_free_text_is_transmitted(steps):
    scene = RadioScene()
    scene.say("medcomm", f"mci {SECRET}, {SECRET}, 20 patients")
    scene.say("medcomm", f"tag 4821 I M 34 {SECRET} to VCMC unit {SECRET}; tag 4822 D F 60 {SECRET}")
    scene.say("family", f"name 4821 {SECRET} {SECRET}")
    for (role, line), by_radio, choice, minutes in steps:
        if line.startswith(f"facility {SECRET}"):
            continue  # A destination's code is public.
        who = next((person.id for person in scene.region.people if role in person.roles), "duty")
        speak = scene.transmit if by_radio else scene.say
        buttons = [button for each in speak(who, line) if each.to == who for button in each.buttons]
        if choice is not None and len(buttons) > choice:
            speak(who, buttons[choice].label.split()[0])
        scene.wait(minutes=minutes)
    assert scene.on_air
    assert not [words for words in scene.on_air if re.search(rf"{SECRET}(?!\d)|[^ -z\n]", words, re.I)]
