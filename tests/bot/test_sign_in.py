import re
from dataclasses import replace
from datetime import timedelta

import pytest

from bot import rules, sign_in
from bot.ledger.entries import encode
from bot.messages import Address

SECRET = "the browser's secret"
WEB = Address("web", "a session")
GUEST = "+18055550199"


def token_in(text):
    return re.search(r"/in/(\w+)$", text)[1]


def use(scene, token, secret=SECRET):
    scene.keep(rules.on_link_used(scene.ledger, scene.region, token, secret, scene.now))
    return session(scene, secret)


def sign(scene, who):
    return use(scene, token_in(scene.say(who, "board")[who]))


def session(scene, secret=SECRET):
    return sign_in.session(scene.ledger, scene.region, sign_in.digest(secret), scene.now)


def edit(scene, id, **changes):
    people = [replace(person, **changes) if person.id == id else person for person in scene.region.people]
    scene.region = replace(scene.region, people=tuple(people))


def test_a_link_fits_one_text_and_works_once(scene):
    (message,) = scene.say("duty", "board")
    assert message.confidential and len(message.text) <= 160
    assert use(scene, token_in(message.text)).person.id == "duty"
    assert use(scene, token_in(message.text), "a second browser") is None


def test_a_link_expires(scene):
    token = token_in(scene.say("duty", "board")["duty"])
    scene.wait(minutes=10)
    assert use(scene, token) is None


def test_no_event_holds_a_secret(scene):
    token = token_in(scene.say("duty", "board")["duty"])
    use(scene, token)
    stored = " ".join(encode(entry.event) for entry in scene.entries)
    assert sign_in.digest(token) in stored
    assert token not in stored and SECRET not in stored


def test_asked_for_in_a_group_the_link_goes_only_to_the_sender(scene):
    heard = scene.say("duty in ops", "/board")
    (link,) = [message for message in heard if "/in/" in message.text]
    assert set(link.route) == set(scene.region.person("duty").addresses)
    assert "privately" in heard["ops"]


def test_a_link_never_goes_on_the_air_or_to_the_board(scene):
    radio = Address("aprs", "N0CALL-7")
    assert "/in/" not in scene.say("races", "board", sender=radio, chat=radio)["races"]
    heard = scene.say("races", "board", sender=radio, chat=WEB)
    (link,) = [message for message in heard if "/in/" in message.text]
    assert [address.channel for address in link.route] == ["sms"]


def test_someone_with_only_a_radio_gets_no_link(scene):
    edit(scene, "races", addresses=(Address("aprs", "N0CALL-7"),))
    assert "/in/" not in scene.say("races", "board", chat=WEB)["races"]
    assert not scene.ledger.guests.sign_ins.links


@pytest.mark.parametrize(("who", "text"), [(GUEST, "board"), ("crew", "board the bus now")])
def test_a_stranger_or_a_sentence_makes_no_link(scene, who, text):
    scene.say(who, text)
    assert not scene.ledger.guests.sign_ins.links


@pytest.mark.parametrize(
    "change",
    [{"roles": frozenset({"crew"})}, {"hospital": "SVH"}, {"addresses": (Address("sms", GUEST),)}],
    ids=["role", "hospital", "phone"],
)
def test_a_session_ends_when_the_roster_changes_its_person(scene, change):
    assert sign(scene, "vcmc")
    edit(scene, "vcmc", **change)
    assert session(scene) is None


def test_a_role_that_is_handed_over_and_back_does_not_revive_a_session(scene):
    assert sign(scene, "medcomm")
    scene.say("ic", "role medcomm to transport")
    lapsed = sign_in.lapsed(scene.ledger, scene.region, scene.now)
    scene.keep(rules.on_sign_out(scene.ledger, scene.region, lapsed, scene.now))
    scene.say("ic", "role medcomm to medcomm")
    assert lapsed == [sign_in.digest(SECRET)]
    assert session(scene) is None


@pytest.mark.parametrize("ending", ["uninvite crew", "close"])
def test_a_guest_is_signed_out_with_their_invitation(scene, ending):
    scene.say("medcomm", "invite crew")
    scene.say(GUEST, f"join {next(iter(scene.ledger.guests.invitations))} Medic 31")
    assert sign(scene, GUEST).guest_of == 1
    scene.say("medcomm", ending)
    assert session(scene) is None


def test_a_session_outlasts_its_day_only_while_the_incident_does(scene):
    sign(scene, "duty")
    scene.now += timedelta(hours=30)
    assert session(scene)
    scene.say("duty", "close")
    assert session(scene) is None


def test_a_carriers_word_typed_on_the_board_opts_no_phone_out(scene):
    assert scene.say("vcmc", "cancel", chat=WEB)["vcmc"]
    assert not scene.ledger.people.opted_out
