"""A marked name is typed in every way that the bot might quote, and must come out nowhere."""

import re
from dataclasses import replace

import pytest

from bot import rules
from bot.messages import Address
from tests.scene import Scene, example_region

NAME = "Placeholder Zqxmark"
PHONE = "805-555-0177"
MARK = re.compile(r"zqx|0177", re.I)
PRIVATE_LINES = [
    f"name 8003 {NAME}",
    f"name8003 {NAME}",
    f"NAME: #8003, {NAME}",
    f"name 9999 {NAME}",
    f"name {NAME}",
    f"name {NAME} 8003",
    f"name 8003\n{NAME}",
    f"name 8003 Placeholder One\n8004 {NAME}",
    f"nmae 8003 {NAME}",
    f"describe 8003 tattoo reads Zqxmark; phone {PHONE}",
    f"desribe 8003 tattoo reads {NAME}",
    f"withhold 8003 hiding from {NAME}",
    f"withhold {NAME}",
    f"blue {NAME}, 40, F, {PHONE}",
    f"blue {PHONE} {NAME}",
    f"blue {NAME}\n{PHONE}",
    f"bleu {NAME}",
    f"blue out {NAME}",
    f"fnd {NAME}",
    f"8003 is {NAME}",
    f"8003 her name is {NAME}",
    f"arrived 8003 name {NAME}",
    f"tag 8009 D F 9 name {NAME} to VCMC",
    f"fix 8003 name {NAME}",
    f"walkin D F 40 name {NAME}",
    f"we have a child named {NAME} here",
]
SENDERS = ["cmh", "vcmc", "medcomm", "staging", "crew", "races", "duty in ops"]


@pytest.fixture
def scene(scene):
    scene.say("medcomm", "tag 8003 D F 9 to CMH unit M3; tag 8004 D M 30 to CMH unit M3")
    return scene


def say(scene, who, text, **details):
    return scene.say(who, f"/{text}" if " in " in who else text, **details)


def leaks(*heard):
    """The whole message is searched, with its buttons, its sheet and its wording for the radio."""
    return [message for messages in heard for message in messages if MARK.search(repr(message))]


def aftermath(scene, who):
    """All that might repeat an earlier line."""
    heard = [say(scene, who, "missing"), say(scene, "duty in ops", "missing"), say(scene, who, "99")]
    heard += [scene.wait(minutes=11), say(scene, who, "1"), say(scene, "ic", "status")]
    return [*heard, say(scene, who, "where 8003"), say(scene, who, "undo"), say(scene, who, "undo")]


@pytest.mark.parametrize("who", SENDERS)
@pytest.mark.parametrize("line", PRIVATE_LINES)
def test_a_name_is_never_repeated(scene, who, line):
    heard = say(scene, who, f"{line}\nwhere 1")
    assert heard
    assert not leaks(heard, *aftermath(scene, who))
    assert not MARK.search(str(scene.json()))


@pytest.mark.parametrize("line", PRIVATE_LINES)
def test_nor_in_a_question_about_which_incident(scene, line):
    scene.say("base", "mci Harbor")
    scene.say("base", "2")
    assert len(scene.ledger.open) == 2
    assert not leaks(scene.say("treatment", line), *aftermath(scene, "treatment"))


@pytest.mark.parametrize("line", PRIVATE_LINES)
def test_nor_with_no_incident_open(quiet, line):
    heard = [quiet.say("triage", line), quiet.say("cmh", line), quiet.wait(minutes=6)]
    assert not leaks(*heard, quiet.say("medcomm", "mci Rice Ave"), *aftermath(quiet, "triage"))


@pytest.mark.parametrize("line", PRIVATE_LINES)
def test_nor_as_talk_in_a_group_a_flood_or_a_fault(scene, line):
    heard = [scene.say("duty in ops", f"tag 8010 M F 20\n{line}")]
    message = replace(scene.last, text=line)
    for refusal in (rules.on_fault, rules.on_flood):
        heard.append(refusal(scene.ledger, scene.region, message, scene.now).outgoing)
    assert all(heard)
    assert not leaks(*heard)


@pytest.mark.parametrize("line", PRIVATE_LINES)
def test_nor_when_a_message_is_edited_or_deleted(scene, line):
    heard = [say(scene, "duty in ops", line)]
    key, edited = scene.last.key, line.replace("Placeholder", "Another")
    heard.append(say(scene, "duty in ops", edited, revises=key, original=line))
    heard += aftermath(scene, "duty in ops")
    heard.append(say(scene, "duty in ops", "", revises=key, original=edited))
    assert not leaks(*heard)


def test_an_edit_corrects_only_the_person_whose_line_changed(scene):
    lines = "blue Placeholder Alpha, 40, F\nblue Placeholder Bravo, 41, M"
    scene.say("duty", lines)
    scene.say("duty", lines.replace("Bravo", "Charlie"), revises=scene.last.key, original=lines)
    scene.say("duty", "1")
    listed = scene.ledger.incidents[1].identities.uninjured
    assert {n: person.name for n, person in listed.items()} == {
        1: "Placeholder Alpha",
        3: "Placeholder Charlie",
    }


@pytest.mark.parametrize(
    ("who", "line"),
    [
        ("cmh", "the family of zqxmark is in our lobby"),
        ("cmh", f"2 4 6 and call {PHONE.replace('-', ' ')}"),
        ("cmh", f"close to discharging {NAME}"),
        ("cmh", f"need an interpreter for {NAME}"),
        ("cmh", f"dispo 8003 admitted {NAME}"),
        ("ic", "update Zqxmark's family is here"),
        ("ic", f"log spoke with {NAME}"),
        ("medcomm", f"tag 8003 {NAME}"),
        ("duty in ops", "where is Zqxmark"),
    ],
)
def test_a_name_on_record_is_left_out_of_free_text_and_the_sender_is_told(scene, who, line):
    scene.say("treatment", f"blue {NAME}, {PHONE}")
    heard = say(scene, who, line)
    assert "was left out" in heard[0].text
    assert not leaks(heard, *aftermath(scene, who))


@pytest.mark.parametrize("remark", ["we will take no more burns", "Rice Ave is blocked", "call 805-555-0100"])
def test_ordinary_words_reach_base_whole_whatever_a_patient_is_called(scene, remark):
    scene.say("cmh", "name 8003 Will Burns; name 8004 Placeholder Rice")
    assert remark in scene.say("cmh", remark)["base"]


def found_by(scene, who):
    return {message.to for message in leaks(say(scene, who, "find zqxmark"))}


@pytest.mark.parametrize(
    ("changes", "readers"),
    [
        ([], {"family", "duty", "cmh"}),
        ([("base", "divert 8003 to SVH")], {"family", "duty", "svh"}),
        ([("duty", "withhold 8003")], {"duty", "cmh"}),
        ([("triage", "fix 8003 deceased")], {"duty", "morgue"}),
        ([("cmh", "arrived 8003; dispo 8003 died")], {"duty", "morgue"}),
        ([("medcomm", "void 8003")], set()),
    ],
)
def test_who_can_find_a_name(scene, changes, readers):
    scene.say("cmh", f"name 8003 {NAME}")
    for who, line in changes:
        if scene.say(who, line)[0].kind == "question":
            scene.say(who, "1")
    assert {to for person in scene.region.people for to in found_by(scene, person.id)} == readers


def test_a_death_reads_to_reunification_exactly_as_a_withheld_patient_does(scene):
    scene.say("triage", f"tag 8005 dead M 50; name 8005 {NAME}; name 8003 Placeholder Alpha; withhold 8003")
    dead, withheld = (scene.say("family", f"find {word}")["family"] for word in ("zqxmark", "alpha"))
    assert dead == withheld
    assert "8005" not in dead


def test_a_plan_may_let_the_commander_find_children_only():
    region = example_region()
    rule = region.plan.names.model_copy(update={"also_seen_by": ("ic",), "seen_under_age": 18})
    scene = Scene(replace(region, plan=region.plan.model_copy(update={"names": rule}))).opened()
    scene.say("triage", f"tag 8003 D F 17 name {NAME}; tag 8004 D F 18 name {NAME}")
    text = scene.say("ic", "find zqxmark")["ic"]
    assert ("8003" in text, "8004" in text) == (True, False)


def test_a_search_in_a_group_is_answered_privately_and_its_failure_is_not_quoted(scene):
    scene.say("cmh", f"name 8003 {NAME}")
    heard = say(scene, "duty in ops", "find zqxmark")
    [answer] = leaks(heard)
    assert (answer.to, answer.route) == ("duty", scene.region.person("duty").addresses)
    assert "CMH" not in heard["ops"]
    report = rules.on_undelivered(scene.ledger, scene.region, answer, scene.now).outgoing
    assert report
    assert not leaks(report)


TELEGRAM, RADIO, SMS = Address("telegram", "77"), Address("aprs", "N0CALL-9"), Address("sms", "+18055550112")


@pytest.mark.parametrize(
    ("addresses", "allowed", "route"),
    [
        ((SMS, RADIO, TELEGRAM), False, (SMS,)),
        ((TELEGRAM, RADIO, SMS), False, (SMS,)),
        ((TELEGRAM, RADIO, SMS), True, (TELEGRAM, SMS)),
        ((TELEGRAM, RADIO), False, None),
    ],
)
def test_names_stay_off_the_radio_and_off_telegram_unless_the_region_allows_it(addresses, allowed, route):
    region = example_region()
    people = tuple(replace(p, addresses=addresses) if p.id == "family" else p for p in region.people)
    scene = Scene(replace(region, people=people, names_on_telegram=allowed)).opened()
    scene.say("triage", f"tag 8003 D F 9 name {NAME}")
    heard = scene.say("family", "find zqxmark")
    assert [message.route for message in leaks(heard)] == ([route] if route else [])
    assert ("kept off Telegram" in heard["family"]) == (addresses[0] == TELEGRAM and not allowed)


def test_a_search_on_the_board_says_where_its_answer_went(scene):
    heard = scene.say("family", "find First Last", chat=Address("web", "page"))
    assert "Names are kept off the board: the answer went to you by" in heard["family"]
