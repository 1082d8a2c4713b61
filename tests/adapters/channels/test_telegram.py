import pytest

from bot.channel import Moved, Unreachable
from bot.messages import Button
from tests.providers import until
from tests.providers.telegram import BOT

ANONYMOUS = {"from": {"id": 1087968824, "is_bot": True}, "sender_chat": {"id": -1007}}
AS_A_CHANNEL = {"from": {"id": 136817688, "is_bot": True}, "sender_chat": {"id": -1009}}
STRUCK = [{"type": "strikethrough", "offset": 6, "length": 4}]


async def test_commands_mentions_and_replies_address_the_bot(telegram):
    await telegram.listen()
    for typed, fields, expected in [
        ("/tag 4821 I", {}, ("tag 4821 I", True)),
        ("/tag@County_MCI_bot 4821 I", {}, ("tag 4821 I", True)),
        ("@county_mci_bot, status", {}, ("status", True)),
        ("@county_mci_bot /status", {}, ("status", True)),
        ("tag 4821 @county_mci_bot I", {}, ("tag 4821 I", True)),
        ("/start", {}, ("?", True)),
        ("2", {"reply_to_message": {"from": BOT}}, ("2", True)),
        ("2", {"reply_to_message": {"from": {"id": 1002}}}, ("2", False)),
        ("@county_mci_bot2 status", {}, ("@county_mci_bot2 status", False)),
        ("2/4/6", {}, ("2/4/6", False)),
        ("🚑 to SVH VCMC", {"entities": STRUCK}, ("🚑 to VCMC", False)),
    ]:
        message = await telegram.hear(telegram.provider.say(telegram.person, typed, telegram.room, **fields))
        assert (message.text, message.addressed) == expected


async def test_what_is_not_a_person_writing_to_us_is_ignored(telegram):
    await telegram.listen()
    say, room = telegram.provider.say, telegram.room
    say(telegram.person, "/tag@other_bot 4821 I", room)
    say(telegram.person, "tag 4821 I", room, **{"from": {"id": 77, "is_bot": True}})
    say(telegram.person, "tag 4821 I", room, **AS_A_CHANNEL, is_automatic_forward=True)
    say(telegram.person, None, room, new_chat_members=[BOT])
    await telegram.provider.update({"my_chat_member": {}})
    assert telegram.intake.offered == telegram.provider.deliveries == []


@pytest.mark.parametrize("disguise", [ANONYMOUS, AS_A_CHANNEL])
async def test_an_anonymous_sender_is_no_person_and_is_told_so_without_a_flood(telegram, disguise):
    await telegram.listen()
    for text in ("tag 4821 I", "good morning", "/tag 4822 D"):
        await telegram.provider.say(telegram.person, text, telegram.room, **disguise)
    assert telegram.intake.offered == []
    assert [sent.text[:12] for sent in telegram.provider.received(telegram.room)] == ["NOT recorded"] * 2


async def test_a_caption_is_the_text_and_an_attachment_is_marked(telegram):
    await telegram.listen()
    await telegram.provider.say(telegram.person, None, photo=[{}], caption="tag 4821 I")
    await telegram.provider.say(telegram.person, None, voice={})
    found = [(message.text, message.attachment) for message in telegram.intake.messages]
    assert found == [("tag 4821 I", True), ("", True)]


async def test_a_moving_location_is_no_edit(telegram):
    await telegram.listen()
    said = await telegram.provider.say(telegram.person, None, location={})
    await telegram.provider.update({"edited_message": {**said.payload["message"], "edit_date": 1}})
    assert [message.revises for message in telegram.intake.offered] == [None]


async def test_a_malformed_update_does_not_block_its_batch(telegram, caplog):
    telegram.provider.update({"message": {"text": "no chat and no sender"}})
    telegram.provider.update({"message": "not even an object"})
    said = telegram.provider.say(telegram.person, "tag 4821 I", forward_origin={"type": "user"})
    await telegram.listen()
    await said
    assert (telegram.intake.texts, telegram.failures) == (["tag 4821 I"], [])
    assert caplog.text.count("malformed") == 2


async def test_a_lower_update_id_after_an_idle_spell_is_still_taken(telegram):
    await telegram.listen()
    await telegram.provider.say(telegram.person, "last week")
    polls = telegram.provider.requests["getUpdates"]
    idle = len(polls) + 1
    await until(lambda: len(polls) >= idle)
    telegram.provider.next_update_id = 5
    await telegram.provider.say(telegram.person, "mci Rice Ave")
    assert telegram.intake.texts == ["last week", "mci Rice Ave"]


async def test_an_upgraded_group_is_reported_when_heard_of_and_when_written_to(telegram):
    await telegram.listen()
    await telegram.provider.migrate("-7", "-1007")
    await telegram.provider.say("1", None, "-1007", migrate_from_chat_id=-7)
    assert telegram.intake.moves == [(telegram.address("-7"), telegram.address("-1007"))] * 2
    with pytest.raises(Moved) as caught:
        await telegram.send(to="-7")
    assert caught.value.address == telegram.address("-1007")


async def test_only_a_forum_topic_is_a_thread(telegram):
    await telegram.listen()
    for fields in ({}, {"is_topic_message": True}):
        said = telegram.provider.say(telegram.person, "beds", telegram.room, message_thread_id=9, **fields)
        await telegram.send(to=telegram.room, thread=(await telegram.hear(said)).thread)
    assert [sent.thread for sent in telegram.provider.deliveries] == [None, "9"]


async def test_a_bad_request_is_not_taken_for_a_network_fault(telegram):
    telegram.provider.refusals[telegram.person] = 400
    with pytest.raises(Unreachable, match="no such chat"):
        await telegram.send()


async def test_a_rival_for_the_updates_is_named(telegram):
    telegram.provider.webhook = "https://elsewhere.example.org"
    await telegram.listen()
    assert "another program" in str((await until(lambda: telegram.failures))[0])


async def test_a_button_value_over_64_bytes_costs_the_buttons_and_not_the_message(telegram):
    await telegram.send(buttons=(Button("Fits", "é" * 32),))
    await telegram.send(buttons=(Button("Fits", "1"), Button("Too long", "é" * 33)))
    assert [sent.buttons for sent in telegram.provider.deliveries] == [{"Fits": "é" * 32}, {}]


async def test_a_press_stops_its_spinner_only_once_it_is_stored(telegram):
    await telegram.listen()
    await telegram.send(buttons=(Button("Same", "1"),))
    telegram.intake.gate.clear()
    press = telegram.provider.press(telegram.person, telegram.provider.deliveries[0], "Same")
    await until(lambda: telegram.intake.offered)
    assert telegram.provider.requests["answerCallbackQuery"] == []
    telegram.intake.gate.set()
    await press
    assert telegram.provider.requests["answerCallbackQuery"] == [{"callback_query_id": press.id}]
