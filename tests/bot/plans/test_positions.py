from dataclasses import replace

import pytest

from bot.messages import Address
from bot.region.model import Person
from bot.region.roles import Role
from tests.scene import Scene, example_region


def test_a_hand_over_briefs_the_new_holder_and_redirects_the_messages(scene):
    scene.say("crew", "tag 1001 I M 34 to VCMC")
    heard = scene.say("ic", "role medcomm to Triage")
    assert "Beds left" in heard["triage"]
    assert "1 approve" in heard["triage"]
    assert "relieved" in heard["medcomm"]
    scene.say("triage", "1")
    assert scene.patient("1001", "hospital") == "VCMC"
    assert set(scene.say("svh", "0 0 0").kinds) == {"svh", "triage"}


def test_someone_relieved_can_still_record_a_patient_but_not_place_one(scene):
    scene.say("medcomm", "role medcomm to transport")
    scene.say("medcomm", "tag 1001 I M 34 to VCMC")
    assert scene.patient("1001", "category", "hospital") == ("immediate", None)


def test_the_agency_relieves_the_base_hospital(scene):
    assert "You now hold base hospital" in scene.say("duty", "role base to me")["duty"]
    assert set(scene.say("svh", "our lift is broken").kinds) == {"svh", "duty"}


def test_a_hand_over_ends_with_its_incident(scene):
    scene.say("ic", "role medcomm to triage; close; mci Harbor")
    assert "medcomm: MEDCOMM" in scene.say("ic", "roles")["ic"]


def test_two_scenes_have_two_medcomms_and_one_base(scene):
    scene.say("ic", "mci Harbor; 2")
    scene.say("ic", "role medcomm to triage")
    roles = [scene.say("duty", f"use {name}; roles")["duty"] for name in ("Rice Ave", "Harbor")]
    assert "medcomm: MEDCOMM" in roles[0]
    assert "medcomm: Triage" in roles[1]
    assert all("base: Base hospital nurse" in listing for listing in roles)


@pytest.mark.parametrize(
    ("who", "line", "kind"),
    [
        ("triage", "role medcomm to me", "refusal"),
        ("ic", "role reunification to me", "refusal"),
        ("ic", "role duty to triage", "refusal"),
        ("ic", "role pilot to triage", "refusal"),
        ("ic", "role medcomm to nobody we know", "refusal"),
        ("ic", "role medcomm to trasnport", "question"),
        ("ic", "role medcomm to charge nurse", "question"),
    ],
)
def test_a_doubtful_hand_over_changes_nothing(scene, who, line, kind):
    assert scene.say(who, line).kinds == {who: kind}
    assert not scene.ledger.incidents[1].posts


def test_a_new_base_hospital_takes_the_role_only_if_it_has_someone_for_it(scene):
    assert "role base to lrhmc" in scene.say("medcomm", "base Los Robles")["medcomm"]
    assert not scene.ledger.incidents[1].posts
    nurse = Person("micn", "LRHMC MICN", frozenset({Role.BASE}), (Address("sms", "+18055550150"),), "LRHMC")
    region = example_region()
    scene = Scene(replace(region, people=(*region.people, nurse))).opened()
    assert "relieved" in scene.say("medcomm", "base LRHMC")["base"]
    assert set(scene.say("svh", "our lift is broken").kinds) == {"svh", "micn"}


@pytest.mark.parametrize("role", Role)
def test_every_role_has_a_card_with_no_incident_open(quiet, role):
    assert quiet.say("crew", f"card {role}")["crew"].count("\n- ") >= 2


def test_a_card_uses_the_plans_words(under):
    scene = under("region-iii")
    assert "chosen by transport with Control Facility" in scene.say("medcomm", "card")["medcomm"]
    scene.say("ic", "mci Canyon; stage 3")
    assert "chosen by Control Facility" in scene.say("medcomm", "card")["medcomm"]


def test_the_log_keeps_the_position_held_at_the_time(scene):
    scene.say("triage", "log first sweep done; two trapped")
    scene.say("ic", "role group to triage")
    scene.say("triage", "log took the group")
    entries = [(entry.text, entry.roles) for entry in scene.ledger.incidents[1].scene.log]
    assert entries == [
        ("first sweep done; two trapped", ("triage",)),
        ("took the group", ("group", "triage")),
    ]
