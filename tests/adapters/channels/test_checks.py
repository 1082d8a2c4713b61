"""What `mcibot doctor` finds."""

import pytest

from tests.adapters.channels.bench import Bench
from tests.providers import Fault


async def complaints(bench, **changes):
    channels = bench.open(**changes) if changes else bench.channels
    return [finding.text for channel in channels for finding in await channel.check() if not finding.ok]


@pytest.fixture
async def twilio():
    async with Bench("sms", behind_proxy=False) as bench:
        yield bench


async def test_a_sound_twilio_account_passes_and_nothing_is_sent_or_stored(twilio):
    assert await complaints(twilio) == []
    assert twilio.provider.deliveries == twilio.provider.calls == twilio.intake.receipts == []


@pytest.mark.parametrize(
    ("part", "change", "complaint"),
    [
        ("account", {"type": "Trial"}, "trial account"),
        ("account", {"status": "suspended"}, "is suspended"),
        ("number", {"phone_number": "+18055559999"}, "not a number of this Twilio account"),
        ("number", {"sms_url": None}, "does not send this number's texts here"),
        ("number", {"sms_method": "GET"}, "does not send this number's texts here"),
        ("number", {"sms_application_sid": "AP1"}, "does not send this number's texts here"),
        ("number", {"capabilities": {"voice": False}}, "cannot place calls"),
    ],
)
async def test_a_fault_in_the_twilio_account_is_named(twilio, part, change, complaint):
    getattr(twilio.provider, part).update(change)
    assert complaint in (await complaints(twilio))[0]


async def test_a_webhook_without_retries_is_shown_how_to_get_them(twilio):
    twilio.provider.number["sms_url"] = f"{twilio.url}/twilio/sms"
    [complaint] = await complaints(twilio)
    assert complaint.endswith(f"{twilio.url}/twilio/sms#rc=3&rp=ct,rt,5xx")


async def test_a_short_code_passes_for_texts_but_not_for_calls(twilio):
    twilio.provider.number["phone_number"] = "55512"
    [complaint] = await complaints(twilio, twilio_from="55512")
    assert "cannot place calls" in complaint


async def test_a_wrong_twilio_token_fails_at_twilio_and_at_the_running_service(twilio):
    at_twilio, at_the_service, _ = await complaints(twilio, twilio_auth_token="wrong")
    assert "credentials were refused" in at_twilio
    assert "refused a signed request" in at_the_service


async def test_a_public_url_that_does_not_lead_here_is_named(twilio):
    assert "answered 404" in (await complaints(twilio, mcibot_public_url=f"{twilio.url}/elsewhere"))[-1]
    no_tls_there = twilio.url.replace("http", "https")
    assert "does not answer" in (await complaints(twilio, mcibot_public_url=no_tls_there))[-1]


async def test_a_sound_chat_app_passes(chat):
    assert [finding.ok for finding in await chat.channel.check()] == [True] * 3


async def test_missing_slack_scopes_are_named(slack):
    slack.provider.scopes = "chat:write, commands,channels:history,files:write,groups:history,mpim:history"
    [complaint] = await complaints(slack)
    assert "lacks im:history, im:write." in complaint


@pytest.mark.parametrize(("name", "token"), [("slack_bot_token", "xoxb-1"), ("slack_app_token", "xapp-1")])
async def test_the_wrong_one_of_slacks_two_tokens_is_named(slack, name, token):
    [complaint] = await complaints(slack, **{name: token})
    assert complaint.startswith(f"{name.upper()}: the bot's credentials were refused")


async def test_telegrams_privacy_mode_and_a_leftover_webhook_are_named(telegram):
    telegram.provider.privacy, telegram.provider.webhook = True, "https://elsewhere.example.org"
    privacy, webhook = await complaints(telegram)
    assert "/setprivacy" in privacy
    assert "deleteWebhook" in webhook


async def test_a_provider_that_is_failing_is_a_finding_and_not_a_crash(telegram):
    telegram.provider.fail(Fault.SERVER_ERROR, on="getMe")
    [complaint] = await complaints(telegram)
    assert "the provider is failing" in complaint
