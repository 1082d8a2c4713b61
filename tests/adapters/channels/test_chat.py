"""What Slack and Telegram both promise."""

import asyncio

from bot.messages import Button, Sheet
from tests.providers import Fault

OPTIONS = (Button("1 The same patient", "1"), Button("2 Another <patient>", "2"))


async def test_a_message_in_a_room_names_both_its_sender_and_the_room(chat):
    await chat.listen()
    message = await chat.hear(chat.provider.say(chat.person, "clear the road", chat.room))
    assert (message.sender, message.chat) == (chat.address(), chat.address(chat.room))
    assert (message.group, message.addressed) == (True, False)


async def test_a_burst_keeps_its_order(chat):
    await chat.listen()
    texts = [f"tag {number}" for number in range(30)]
    await asyncio.gather(*[chat.provider.say(chat.person, text) for text in texts])
    assert chat.intake.texts == texts


async def test_each_edit_revises_the_original_under_a_key_of_its_own(chat):
    await chat.listen()
    said = await chat.provider.say(chat.person, "tag 4821 I")
    await chat.provider.edit(said, "tag 4812 I")
    await chat.provider.redeliver(await chat.provider.edit(said, "tag 4812 D"))
    original, *edits = chat.intake.messages
    assert [(edit.text, edit.revises) for edit in edits] == [
        ("tag 4812 I", original.key),
        ("tag 4812 D", original.key),
    ]


async def test_a_button_comes_back_from_whoever_pressed_it(chat):
    await chat.listen()
    await chat.send("Is 4821 the same patient?", to=chat.room, buttons=OPTIONS)
    question = await chat.provider.wait_for(chat.room, "Is 4821 the same patient?")
    await chat.provider.redeliver(await chat.provider.press(chat.person, question, "2 Another <patient>"))
    [press] = chat.intake.messages
    assert (press.button, press.sender, press.chat) == ("2", chat.address(), chat.address(chat.room))
    assert press.addressed


async def test_a_sheet_shows_its_title_a_fixed_width_table_and_its_notes(chat):
    sheet = Sheet("Rice Ave <b> & *5th*", "     I  D\nVCMC 2 <1\n```</pre>", "<!channel> SVH is _silent_")
    await chat.send("the compact text", sheet=sheet)
    [sent] = chat.provider.deliveries
    assert (sent.text, sent.table) == (f"{sheet.title}\n{sheet.table}\n{sheet.notes}", sheet.table)


async def test_a_long_text_is_split_between_lines_with_its_buttons_on_the_last_part(chat):
    text = "\n".join(f"{4000 + number} Immediate & 🚑🚑 <on scene>" for number in range(400))
    await chat.send(text, buttons=OPTIONS)
    *first, last = chat.provider.deliveries
    assert "".join(part.text for part in chat.provider.deliveries) == text
    assert first and all(part.text.endswith("\n") and not part.buttons for part in first)
    assert list(last.buttons.values()) == ["1", "2"]


async def test_a_long_table_stays_a_table(chat):
    table = "\n".join(f"{4000 + number}  Immediate  VCMC" for number in range(400))
    await chat.send(sheet=Sheet("DRILL Rice Ave", table, "2 unaccounted for"))
    parts = chat.provider.deliveries
    assert "".join(part.table for part in parts) == table
    assert all(part.text.startswith("DRILL Rice Ave\n") for part in parts)
    assert parts[-1].text.endswith("2 unaccounted for")


async def test_a_provider_that_is_failing_at_the_start_loses_nothing(chat):
    chat.provider.fail(Fault.SERVER_ERROR, times=6, on={"slack": "auth.test", "telegram": "getMe"}[chat.name])
    said = chat.provider.say(chat.person, "tag 4821 I")
    await chat.listen()
    await said
    assert chat.intake.texts == ["tag 4821 I"]
    assert [type(failure).__name__ for failure in chat.failures] == ["TryLater"]
