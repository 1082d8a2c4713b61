"""How a recording gets from Slack or Telegram to the intake. The recogniser here only plays its part."""

import threading

import pytest

from adapters.channels import open_channels
from adapters.speech.notes import Unheard
from bot.messages import Speech
from bot.region.model import Hospital
from tests.adapters.channels.bench import ago
from tests.providers import Fault, SlackEmulator, until

HOSPITALS = (Hospital("VCMC", "Ventura County Medical Center"),)


class Parrot:
    def __init__(self):
        self.heard = []
        self.free = threading.Event()
        self.free.set()

    def transcribe(self, audio, hospitals):
        self.heard.append((audio, hospitals))
        assert self.free.wait(15)
        if audio == b"static":
            raise Unheard(Speech.SILENCE)
        return audio.decode()


def fit(bench):
    bench.open(mcibot_voice_model="parrot")
    [bench.channel] = open_channels(bench.settings, bench.intake, lambda: HOSPITALS)
    bench.push_async_callback(bench.channel.close)
    bench.provider.scopes = "files:read"
    bench.channel._notes.recogniser = parrot = Parrot()
    bench.callback(parrot.free.set)
    return parrot


async def test_a_voice_note_is_stored_with_its_words_and_marked_as_speech(chat):
    parrot = fit(chat)
    await chat.listen()
    message = await chat.hear(chat.provider.speak(chat.person, b"tag one two"))
    assert (message.text, message.speech, message.sender) == ("tag one two", Speech.WORDS, chat.address())
    assert parrot.heard == [(b"tag one two", HOSPITALS)]


async def test_typed_messages_pass_a_note_which_is_heard_once_and_acknowledged_when_stored(chat):
    parrot = fit(chat)
    parrot.free.clear()
    await chat.listen()
    note = chat.provider.speak(chat.person, b"spoken")
    await until(lambda: parrot.heard and note.deliveries > 1)
    chat.provider.say(chat.person, "typed")
    await until(lambda: chat.intake.texts == ["typed"])
    assert not note.acked
    parrot.free.set()
    await note
    assert (chat.intake.texts, len(parrot.heard)) == (["typed", "spoken"], 1)


async def test_a_note_that_cannot_be_stored_comes_again(chat):
    fit(chat)
    await chat.listen()
    chat.intake.broken = True
    note = chat.provider.speak(chat.person, b"spoken")
    await until(lambda: len(chat.intake.offered) >= 2)
    assert not note.acked
    chat.intake.broken = False
    await note
    assert chat.intake.texts == ["spoken"]


async def test_a_note_that_was_missed_is_heard(chat):
    fit(chat)
    chat.provider.speak(chat.person, b"spoken", missed=True, at=ago(5))
    await chat.listen()
    await until(lambda: chat.intake.texts == ["spoken"])


@pytest.mark.parametrize(
    ("audio", "seconds", "faults", "speech"),
    [
        (b"static", 5, 0, Speech.SILENCE),
        (b"words", 61, 0, Speech.TOO_LONG),
        (b"words", 5, 4, Speech.NOT_FETCHED),
        (b"\xff", 5, 0, Speech.UNAVAILABLE),  # The recogniser raises.
    ],
)
async def test_a_note_without_words_is_stored_with_the_reason(chat, audio, seconds, faults, speech):
    fit(chat)
    chat.provider.fail(Fault.SERVER_ERROR, times=faults, on="download")
    await chat.listen()
    message = await chat.hear(chat.provider.speak(chat.person, audio, seconds=seconds))
    assert (message.text, message.speech) == ("", speech)


async def test_without_a_model_nothing_is_downloaded(chat):
    await chat.listen()
    message = await chat.hear(chat.provider.speak(chat.person, b"words"))
    assert (message.speech, chat.provider.requests["download"]) == (Speech.UNAVAILABLE, [])


async def test_a_stranger_is_not_listened_to(chat):
    parrot = fit(chat)
    await chat.listen()
    message = await chat.hear(chat.provider.speak(f"{chat.person}9", b"words"))
    assert (message.speech, message.attachment, parrot.heard) == (None, True, [])


async def test_slacks_token_is_not_sent_to_a_file_that_is_kept_elsewhere(slack):
    fit(slack)
    elsewhere = await slack.enter_async_context(SlackEmulator())
    await slack.listen()
    message = await slack.hear(slack.provider.speak(slack.person, b"words", host=elsewhere.url))
    assert (message.speech, elsewhere.requests["download"]) == (Speech.NOT_FETCHED, [])


async def test_a_slack_app_that_may_not_read_files_is_found_out(slack):
    scopes = slack.provider.scopes
    fit(slack)
    slack.provider.scopes = scopes
    assert [each.text[:32] for each in await slack.channel.check() if not each.ok] == [
        "The Slack app lacks files:read. "
    ]
    await slack.listen()
    assert (await slack.hear(slack.provider.speak(slack.person, b"words"))).speech is Speech.NOT_FETCHED
