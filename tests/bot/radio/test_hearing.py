"""What a message from the air may do, and how it is answered."""

import pytest

from bot import rules
from bot.commands import COMMANDS
from bot.dispatch.radio import COMMANDS_BY_RADIO
from bot.messages import Address
from bot.radio.heard import HeardByRadio
from tests.bot.radio.air import RadioScene, aired

FORBIDDEN = [
    (role, example)
    for keyword, command in COMMANDS.items()
    for role, examples in command.examples.items()
    for example in examples[:1]
    if keyword not in COMMANDS_BY_RADIO
]


def reply(scene, text, who="races"):
    return aired(scene.transmit(who, text), who)


def test_a_relayed_bed_report_is_recorded_marked_and_shown_to_base(scene):
    heard = scene.transmit("races", "beds SVH 2 4 6")
    call_sign = scene.last.sender.id
    assert aired(heard, "races") == ["OK SVH can take 2 IMM 4 DEL 6 MINOR"]
    assert scene.beds("SVH") == (2, 0, 0, 2)
    assert scene.entries[-1].event == HeardByRadio(1, call_sign, hospitals=("SVH",))
    assert f"By radio from {call_sign} (Radio relay), unverified: SVH can take 2 Immediate" in heard["base"]


def test_a_relayed_patient_is_read_back_and_the_hospital_knows_the_source(scene):
    heard = scene.transmit("races", "tag 4821 I M 34 crushed leg to SVH unit M12")
    assert aired(heard, "races") == ["OK 4821 IMM M/34 to SVH by M12", "SVH 2/6/8 left"]
    assert heard["svh"].endswith("(Reported by radio.)")
    assert scene.entries[-1].event.patients == (1,)


def test_a_full_hospital_and_one_on_diversion_are_warned_of(scene):
    scene.say("svh", "0 1 1")
    scene.say("svh", "diversion on CT down")
    assert reply(scene, "tag 4821 I M 34 to SVH")[1] == "SVH -1/1/1 left OVER ON DIVERSION"


def test_duty_is_shown_what_comes_under_the_call_sign_of_base(scene):
    assert "unverified" in scene.transmit("base", "beds SVH 2 4 6")["duty"]


@pytest.mark.parametrize(
    ("who", "text", "answer"),
    [
        ("svh", "4821 here", "OK 4821 IMM M/34 at SVH"),
        ("svh", "4821 not here yet", "No change: 4821 IMM M/34 to SVH by M12"),
        ("svh", "arrived 7777", "OK 7777 no category at SVH, tag UNKNOWN to scene: check it"),
        ("svh", "2 4", "Beds NOT recorded. Send IMM DEL MINOR like 2 4 6"),
        ("svh", "ct is down", "Nothing recorded. Your words were passed to base"),
        ("svh", "status", "Inbound: 4821"),
        ("cmh", "where 4821", "Not found"),
        ("cmh", "beds", "CMH 3/6/8 left"),
        ("races", "where 4821", "Tag 4821 IMM M/34 to SVH by M12"),
        ("races", "tag 4821 I M 34 to SVH unit M12", "No change: 4821 IMM M/34 to SVH by M12"),
        ("races", "tag 4822 M 34", "Category unclear. Send: tag 4822 red, yellow or green"),
        ("races", "tag 4822 I to SXH", "Destination NOT set. Send: send 4822 to CODE"),
        ("races", "divert 4821 9999 to CMH", "The rest is NOT recorded: check it"),
        ("races", "beds", "OVCH 3/6/8 left"),
        ("races", "beds SVH", "SVH 2/6/8 left"),
        ("races", "8", "NOT recorded: that number answers no question"),
        ("races", "walkin 30 minor at SVH", "Send 1=that many patients, 2=one of that age, 3=no"),
        ("crew", "tag 4822 D F 60 to CMH", "Destination NOT set: control is asked"),
    ],
)
def test_the_answer_ends_with_what_the_operator_must_know(scene, who, text, answer):
    scene.say("medcomm", "tag 4821 I M 34 to SVH unit M12")
    assert reply(scene, text, who)[-1] == answer


def test_a_second_patient_under_one_tag_is_settled_by_number(scene):
    scene.say("medcomm", "tag 4821 I M 34")
    assert reply(scene, "tag 4821 D F 60") == [
        "NOT recorded. Have 4821 IMM M/34 on scene",
        "Send 1=same patient, 2=another patient",
    ]
    assert reply(scene, "2") == ["OK 4821-B DEL F/60 on scene"]
    assert reply(scene, "send 4821 to SVH")[-1] == "Send 3=4821 IMM M/34, 4=4821-B DEL F/60"


def test_a_patient_sent_before_the_incident_is_held_and_offered_again(quiet):
    assert reply(quiet, "tag 4821 I M 34") == ["No incident is open. Held, NOT recorded"]
    assert aired(quiet.say("medcomm", "mci Rice Ave"), "races")[-1] == "Send 3=record held lines, 4=no"
    assert reply(quiet, "3") == ["OK 4821 IMM M/34 on scene"]


@pytest.mark.parametrize(("role", "example"), FORBIDDEN)
def test_every_other_command_is_refused_whoever_sends_it(role, example):
    scene = RadioScene()
    scene.say("medcomm", "mci Rice Ave; tag 4821 I M 34 to VCMC unit M12")
    who = next((person.id for person in scene.region.people if role in person.roles), "duty")
    before = len(scene.entries)
    heard = scene.transmit(who, example)
    assert aired(heard, who) == ["NOT done: not by radio. Shown to base. Send ? for help"]
    assert [entry.event.kind for entry in scene.entries[before:]] == ["unreadable_counted"]
    assert "NOT carried out" in heard["duty" if who == "base" else "base"]


@pytest.mark.parametrize("asked_by", ["say", "transmit"])
def test_a_number_cannot_do_by_radio_what_a_command_cannot(scene, asked_by):
    scene.say("medcomm", "tag 4821 I M 34")
    getattr(scene, asked_by)("duty", {"say": "close", "transmit": "clsoe"}[asked_by])
    assert reply(scene, "1", "duty")[0].startswith("NOT done")
    assert scene.ledger.open and scene.ledger.questions.put_to("duty")


@pytest.mark.parametrize(
    "line", ["tag 4821 I M 34 name Placeholder Zzyzx", "drill name 4821 Placeholder Zzyzx"]
)
def test_a_name_is_not_taken_by_radio_however_it_is_put(scene, line):
    scene.say("medcomm", "tag 4821 I")
    heard = scene.transmit("duty", line)
    assert aired(heard, "duty")[-1].startswith("NOT done")
    assert "Zzyzx" not in repr([heard, scene.entries])


def test_an_unlisted_station_gets_no_answer_and_cannot_join(scene):
    code = scene.say("medcomm", "invite crew")["medcomm"].split("join ")[1].split()[0]
    stranger, before = Address("aprs", "N0CALL-15"), len(scene.entries)
    for text in ("tag 4821 I", f"join {code} Medic 31"):
        assert scene.say("races", text, sender=stranger, chat=stranger) == []
    assert len(scene.entries) == before


def test_another_machines_replies_are_soon_ignored(scene):
    answers = [reply(scene, "unknown command") for _ in range(5)]
    assert [bool(answer) for answer in answers] == [True, True, True, False, False]


def test_a_fault_is_reported_on_the_air_without_the_line(scene):
    scene.transmit("races", "tag 4821 I crushed leg")
    heard = scene.keep(rules.on_fault(scene.ledger, scene.region, scene.last, scene.now))
    assert aired(heard, "races") == ["NOT recorded. Wait a minute and send it again"]
