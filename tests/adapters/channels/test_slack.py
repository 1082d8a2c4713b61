import re
from pathlib import Path

import pytest

from adapters.channels.slack.channel import SCOPES
from adapters.channels.slack.markup import typed
from bot.channel import TryLater, Unreachable
from bot.messages import Button
from tests.adapters.channels.bench import ago
from tests.providers import Fault, until
from tests.providers.slack import BOT


@pytest.mark.parametrize(
    ("markup", "text", "addressed"),
    [
        ("tag <tel:4821|4821> I", "tag 4821 I", False),
        ("<tel:246|2-4-6> <tel:4821>", "2-4-6 4821", False),
        ("to <http://st.johns|st.johns> <mailto:a@b.org|a@b.org>", "to st.johns a@b.org", False),
        ("5th &amp; Rice, GCS &lt;8 &gt;3 &amp;lt;", "5th & Rice, GCS <8 >3 &lt;", False),
        (f"<@{BOT}> status", "status", True),
        (f"<@{BOT}|mcibot>: /status", "status", True),
        (f"tag 4821 <@{BOT}> I", "tag 4821 I", True),
        (f"&lt;@{BOT}&gt; status", f"<@{BOT}> status", False),
        (" /tag 4821", "tag 4821", True),
        ("<@U0OTHER> see <#C0OPS|ops> <!here>", "@U0OTHER see #ops @here", False),
        ("*tag* _4821_ `I` *_M_* _*34*_", "tag 4821 I M 34", False),
        ("*<tel:4821|4821>* here", "4821 here", False),
        ("```tag 4821\ntag 4822```", "tag 4821\ntag 4822", False),
        ("2*4*6 unit_12_a * b *", "2*4*6 unit_12_a * b *", False),
        ("to ~SVH~ VCMC", "to  VCMC", False),
        ("age ~30 eta ~10", "age ~30 eta ~10", False),
        ("&gt; tag 4821 I", "> tag 4821 I", False),
    ],
)
def test_markup_is_read_as_it_was_typed(markup, text, addressed):
    assert typed(markup, BOT) == (text, addressed)


def test_a_thumbs_up_is_not_the_number_one():
    emoji = {"type": "emoji", "name": "+1", "unicode": "1f44d-1f3fd"}
    blocks = [{"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": [emoji]}]}]
    assert typed(":+1::skin-tone-4:", BOT, blocks) == ("👍🏽", False)


async def test_a_mention_fires_twice_and_is_one_message(slack):
    await slack.listen()
    await slack.provider.say(slack.person, f"<@{BOT}> status", slack.room, raw=True)
    first, second = slack.intake.offered
    assert first == second
    assert (first.text, first.addressed) == ("status", True)


async def test_bots_joins_and_other_events_are_acknowledged_and_ignored(slack):
    await slack.listen()
    await slack.send("tag 4821 I", to=slack.room)
    await slack.provider.say("U0OTHER", "tag 4821 I", slack.room, bot_id="B0OTHER")
    await slack.provider.say(slack.person, "has joined", slack.room, subtype="channel_join")
    await slack.provider.event({"type": "reaction_added", "user": slack.person})
    assert slack.intake.offered == []


async def test_a_thread_is_answered_in_the_thread(slack):
    await slack.listen()
    parent = await slack.provider.say(slack.person, "status", slack.room)
    reply = slack.provider.say(slack.person, "beds", slack.room, thread=parent.id, subtype="thread_broadcast")
    await slack.send(to=slack.room, thread=(await slack.hear(reply)).thread)
    assert slack.provider.deliveries[0].thread == parent.id


async def test_a_shared_file_keeps_its_comment(slack):
    await slack.listen()
    said = slack.provider.say(slack.person, "tag 4821 I", subtype="file_share", files=[{"id": "F1"}])
    message = await slack.hear(said)
    assert (message.text, message.attachment) == ("tag 4821 I", True)


async def test_a_link_preview_is_no_edit_even_after_one(slack):
    await slack.listen()
    said = await slack.provider.say(slack.person, "see the map")
    await slack.provider.preview_link(said)
    await slack.provider.edit(said, "see the new map")
    await slack.provider.preview_link(said)
    assert [message.text for message in slack.intake.offered] == ["see the map", "see the new map"]


@pytest.mark.parametrize("has_replies", [False, True])
async def test_a_deletion_is_a_revision_without_text(slack, has_replies):
    await slack.listen()
    said = await slack.provider.say(slack.person, "tag 4821 I", slack.room)
    await slack.provider.delete(said, leaving_replies=has_replies)
    original, deletion = slack.intake.messages
    assert (deletion.revises, deletion.text, deletion.sender) == (original.key, "", original.sender)


@pytest.mark.parametrize(("line", "text"), [("/tag 4821 I", "tag 4821 I"), ("/mcibot status", "status")])
async def test_a_slash_command_is_a_message_to_the_bot(slack, line, text):
    await slack.listen()
    await slack.provider.redeliver(await slack.provider.command(slack.person, line, slack.room))
    [message] = slack.intake.messages
    assert (message.text, message.addressed, message.chat) == (text, True, slack.address(slack.room))


async def test_catching_up_finds_replies_and_edits_under_older_posts_in_every_chat(slack):
    say = slack.provider.say
    slack.intake.known_chats = ["C0GONE", slack.room, slack.person]
    slack.provider.refusals["C0GONE"] = "not_in_channel"
    old = say(slack.person, "before the first start", slack.room, missed=True, at=ago(90))
    say(slack.person, "first", slack.room, missed=True, at=ago(30))
    say(slack.person, "second", missed=True, at=ago(20))
    say(slack.person, "third", slack.room, missed=True, at=ago(10), thread=old.id)
    slack.provider.edit(old, "fourth", missed=True)
    await slack.listen()
    assert slack.intake.texts == ["first", "second", "third", "fourth"]
    assert [message.group for message in slack.intake.messages] == [True, False, True, True]
    assert slack.intake.messages[-1].revises == f"{slack.room}:{old.id}"


async def test_a_live_message_waits_behind_the_missed_ones(slack, monkeypatch):
    monkeypatch.setattr("adapters.channels.slack.channel.HOLD_SECONDS", 30)
    slack.provider.say(slack.person, "tag 4821 I", missed=True, at=ago(1))
    slack.provider.fail(Fault.SERVER_ERROR, times=2, on="conversations.history")
    live = slack.provider.say(slack.person, "undo")
    await slack.listen()
    await live
    assert slack.intake.texts == ["tag 4821 I", "undo"]


async def test_a_history_that_hangs_does_not_hold_up_live_messages(slack, monkeypatch):
    monkeypatch.setattr("adapters.channels.slack.channel.HOLD_SECONDS", 0.01)
    slack.provider.fail(Fault.TIMEOUT, on="conversations.history")
    slack.start()
    await slack.provider.say(slack.person, "tag 4821 I")
    assert (slack.intake.texts, slack.intake.marks) == (["tag 4821 I"], [])


@pytest.mark.parametrize("refreshed", [False, True], ids=["dropped", "refreshed"])
async def test_a_lost_connection_is_replaced_and_the_gap_caught_up(slack, refreshed):
    await slack.listen()
    slack.provider.say(slack.person, "in the gap", missed=True)
    if refreshed:
        await slack.provider.refresh_sockets()
    else:
        slack.provider.drop_sockets()
    await until(lambda: slack.intake.texts)
    await slack.provider.say(slack.person, "after it")
    assert (slack.intake.texts, slack.failures) == (["in the gap", "after it"], [])
    await until(lambda: len(slack.provider.sockets) == 1)


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("not_in_channel", Unreachable),
        ("is_archived", Unreachable),
        ("restricted_action", Unreachable),
        ("internal_error", TryLater),
        ("ratelimited", TryLater),
    ],
)
async def test_an_error_is_classified_and_named(slack, code, error):
    slack.provider.refusals[slack.room] = code
    with pytest.raises(error, match=f"Slack {code}"):
        await slack.send(to=slack.room)


async def test_a_post_asks_for_no_formatting_and_no_preview(slack):
    await slack.send("https://mci.example.org/sign-in/1")
    request = slack.provider.deliveries[0].request
    assert request["mrkdwn"] is request["unfurl_links"] is request["unfurl_media"] is False


async def test_buttons_that_slack_would_refuse_do_not_cost_the_message(slack):
    await slack.send(buttons=(Button("x" * 200, "1"),))
    await slack.send(buttons=tuple(Button(str(number), str(number)) for number in range(26)))
    assert [sent.buttons for sent in slack.provider.deliveries] == [{"x" * 74 + "…": "1"}, {}]


def test_the_manifest_asks_for_exactly_the_scopes_that_are_checked():
    manifest = (Path(__file__).parents[3] / "deploy/slack-manifest.yaml").read_text()
    assert re.search(r"(?s)bot:\n(.*?)\nsettings", manifest)[1].replace("-", "").split() == list(SCOPES)
