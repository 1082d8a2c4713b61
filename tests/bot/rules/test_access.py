import re
from dataclasses import replace

import pytest

from bot.commands import COMMANDS
from bot.dispatch.carriers import OPT_IN, OPT_OUT
from bot.messages import Address
from bot.region.model import Person
from bot.region.roles import Role
from tests.scene import Scene, example_region

STRANGER = "+18055550199"
CONTROL = "medcomm transport base duty"
SCENE = "triage treatment morgue staging supply"
EVERYONE = " ".join(Role)
TAGGERS = f"{CONTROL} ic group {SCENE} crew radio"
# Written out by hand, so that a change to who may do what has to be made twice.
MAY = {
    "mci drill clear close update bind invite uninvite": f"{CONTROL} ic group",
    "level": "ic group",
    "poll facility": CONTROL,
    "tag send divert": TAGGERS,
    "fix void": f"{TAGGERS} hospital",
    "depart arrived": f"{CONTROL} crew radio hospital",
    "walkin": f"{CONTROL} radio hospital",
    "beds": f"{TAGGERS} hospital",
    "? status where missing use undo join": EVERYONE,
}


def as_role(role):
    hospital = "VCMC" if role is Role.HOSPITAL else None
    person = Person("tester", "Tester", frozenset({role}), (Address("sms", "+18055550150"),), hospital)
    region = example_region()
    scene = Scene(replace(region, people=(*region.people, person)))
    scene.say("medcomm", "mci Rice Ave; tag 4821 I M 34 to VCMC unit M12")
    return scene


def test_roles_are_as_the_language_has_them():
    for keywords, roles in MAY.items():
        for keyword in keywords.split():
            assert COMMANDS[keyword].roles == set(roles.split()), keyword


@pytest.mark.parametrize("role", Role)
def test_every_command_against_every_role(role):
    for command in COMMANDS.values():
        scene = as_role(role)
        example = next(
            e for examples in command.examples.values() for e in examples if e.startswith(command.keyword)
        )
        entries = len(scene.entries)
        heard = scene.say("tester", example)
        if role in command.roles:
            assert "not for your role" not in heard["tester"], example
        else:
            # A hospital's `count 5 10 20` is taken for its beds, and asked about.
            assert re.search("not for your role|passed to base|Beds NOT", heard["tester"]), example
            assert {entry.event.kind for entry in scene.entries[entries:]} <= {"asked", "unreadable_counted"}


def test_no_command_is_a_word_that_carriers_reserve():
    assert not set(COMMANDS) & (OPT_OUT | OPT_IN | {"help", "info"})


def test_a_stranger_is_told_once_an_hour_and_duty_once(scene):
    heard = scene.say(STRANGER, "tag 5001 I M 34")
    assert set(heard.kinds) == {STRANGER, "duty", "ops"}
    assert "Rice" not in heard[STRANGER]
    assert not scene.say(STRANGER, "status")
    scene.wait(minutes=60)
    assert set(scene.say(STRANGER, "status").kinds) == {STRANGER}
    assert not scene.patients


@pytest.mark.parametrize("text", ["status", "missing", "beds", "where 4821", "where 4812", "fix 4821 age 3"])
def test_a_hospital_sees_only_its_own_patients(scene, text):
    scene.say("medcomm", "tag 4821 I F 29 to VCMC unit M1")
    assert not re.search("VCMC|female|mean", scene.say("svh", text)["svh"])


def invite(scene, who="medcomm", role="crew"):
    return re.search(r"join (\w{8}) NAME", scene.say(who, f"invite {role}")[who])[1]


def test_a_guest_joins_one_incident_in_one_role(scene):
    heard = scene.say(STRANGER, f"join {invite(scene).lower()} Medic 31")
    assert "joined Rice Ave as crew" in heard[STRANGER]
    assert "Medic 31" in heard["medcomm"]
    scene.say("base", "mci Harbor")
    scene.say("base", "2; tag 6001 D F 20")
    assert "Harbor" not in scene.say(STRANGER, "status; where 6001; use Harbor")[STRANGER].replace(
        '"Harbor"', ""
    ).replace("use Harbor", "")
    scene.say(STRANGER, "tag 5001 dead")
    assert [len(incident["patients"]) for incident in scene.json()["incidents"]] == [1, 1]
    scene.say("medcomm", "close")
    assert "not on this bot's roster" in scene.say(STRANGER, "status")[STRANGER]


def test_a_code_expires(scene):
    code = invite(scene)
    scene.wait(hours=4)
    assert "wrong or has expired" in scene.say(STRANGER, f"join {code} Medic 31")[STRANGER]


def test_revoking_a_code_shuts_out_those_who_used_it(scene):
    code = invite(scene)
    scene.say(STRANGER, f"join {code} Medic 31")
    assert "Medic 31" in scene.say("duty", f"uninvite {code}")["duty"]
    scene.say(STRANGER, f"join {code} Medic 31")
    scene.say(STRANGER, "tag 5001 D F 20")
    assert not scene.patients


def test_five_wrong_codes_shut_an_address_out_for_an_hour(scene):
    code = invite(scene)
    assert all(scene.say(STRANGER, "join AAAAAAAA X") for _ in range(5))
    assert not scene.say(STRANGER, f"join {code} Medic 31")
    scene.wait(minutes=60)
    assert "joined" in scene.say(STRANGER, f"join {code} Medic 31")[STRANGER]


@pytest.mark.parametrize(
    ("who", "role"), [("medcomm", "duty"), ("ic", "medcomm"), ("base", "reunification"), ("duty", "ic")]
)
def test_nobody_grants_more_than_they_have(scene, who, role):
    assert scene.say(who, f"invite {role}").kinds == {who: "refusal"}


def test_a_code_is_never_shown_in_a_room_and_a_guest_cannot_invite(scene):
    assert scene.say("duty in ops", "/invite crew").kinds == {"ops": "refusal"}
    scene.say(STRANGER, f"join {invite(scene, role='medcomm')} Relief")
    assert scene.say(STRANGER, "invite crew").kinds == {STRANGER: "refusal"}
