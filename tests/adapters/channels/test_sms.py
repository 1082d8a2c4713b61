import aiohttp
import pytest

from bot.channel import Receipt, TryLater, Unreachable
from tests.adapters.channels.bench import ago
from tests.providers import Fault, until

TEXT = {"MessageSid": "SM1", "From": "+18055550101", "Body": "2 4 6"}


async def webhook(sms, form, path="/twilio/sms"):
    return await sms.provider.post(sms.provider.public_url + path, form)


async def test_a_signed_text_is_answered_with_empty_twiml_whatever_new_fields_it_has(sms):
    status, twiml = await webhook(sms, {**TEXT, "Blank": "", "NewField": "é"})
    assert (status, twiml) == (200, '<?xml version="1.0" encoding="UTF-8"?><Response />')
    assert sms.intake.texts == ["2 4 6"]


@pytest.mark.parametrize("path", ["/twilio/sms", "/twilio/status?ref=1", "/twilio/voice"])
@pytest.mark.parametrize("headers", [{}, {"X-Twilio-Signature": "A" * 27 + "="}])
async def test_a_webhook_without_a_valid_signature_is_refused(sms, path, headers):
    form = {**TEXT, "MessageStatus": "failed"}
    async with aiohttp.request("POST", sms.url + path, data=form, headers=headers) as answer:
        assert answer.status == 403
    assert sms.intake.offered == sms.intake.receipts == []


async def test_a_signature_counts_for_the_public_url_and_not_for_the_one_requested(sms):
    sms.provider.public_url = sms.url
    assert (await webhook(sms, TEXT))[0] == 403


@pytest.mark.parametrize(
    ("form", "status"), [({"Body": "2 4 6"}, 400), ({**TEXT, "Body": "x" * 70_000}, 403)]
)
async def test_a_webhook_that_no_text_could_cause_is_refused(sms, form, status):
    assert (await webhook(sms, form))[0] == status
    assert sms.intake.offered == []


async def test_the_longest_text_and_a_bare_picture_are_taken(sms):
    await sms.provider.say(sms.person, "🚑" * 1600)
    await sms.provider.say(sms.person, "", media=1)
    await sms.provider.say(sms.person, "a\0b")
    found = [(message.text, message.attachment) for message in sms.intake.messages]
    assert found == [("🚑" * 1600, False), ("", True), ("a\ufffdb", False)]


async def test_an_opt_out_is_passed_on_and_the_phone_is_unreachable_until_start(sms):
    await sms.provider.say(sms.person, "Cancel")
    with pytest.raises(Unreachable, match="opted out; texting START restores it"):
        await sms.send()
    await sms.provider.say(sms.person, "START")
    await sms.send()
    assert (sms.intake.texts, len(sms.provider.deliveries)) == (["Cancel", "START"], 1)


async def test_a_text_expires_in_minutes_and_its_delivery_is_reported(sms):
    await sms.send()
    request = sms.provider.deliveries[0].request
    assert request["ValidityPeriod"] == "300"
    assert request["StatusCallback"].endswith("/county/twilio/status?ref=ref-1#rc=3&rp=ct,rt,5xx")
    assert await until(lambda: sms.intake.receipts) == [("ref-1", Receipt.DELIVERED, "")]


async def test_a_text_whose_answer_was_lost_still_gets_its_receipt(sms):
    sms.provider.fail(Fault.DROPPED_SOCKET)
    with pytest.raises(TryLater):
        await sms.send()
    assert await until(lambda: sms.intake.receipts) == [("ref-1", Receipt.DELIVERED, "")]


async def test_sent_is_no_receipt_and_a_receipt_that_cannot_be_stored_is_not_acknowledged(sms):
    sms.provider.receipts = False
    await sms.send()
    [sent] = sms.provider.deliveries
    for status in ("queued", "sent"):
        assert await sms.provider.report(sent, MessageStatus=status) == 204
    sms.intake.broken = True
    assert await sms.provider.report(sent, MessageStatus="delivered") == 503
    assert sms.intake.receipts == []


@pytest.mark.parametrize(
    ("codes", "error", "receipt"),
    [
        ((21610, 21211, 21614, 30004, 30005, 30006), Unreachable, Receipt.UNREACHABLE),
        ((30003, 30007, 30008, 30034, 39999), Unreachable, Receipt.UNREACHABLE),
        ((20429, 21611, 30001, 30036), TryLater, Receipt.TRY_LATER),
    ],
    ids=["never retry", "escalate", "back off"],
)
async def test_an_error_code_means_the_same_at_once_and_in_a_callback(sms, codes, error, receipt):
    for count, code in enumerate(codes, 1):
        sms.provider.refusals = {sms.person: code}
        with pytest.raises(error, match=f"Twilio {code}"):
            await sms.send()
        sms.provider.refusals, sms.provider.undeliverable = {}, {sms.person: code}
        await sms.send()
        await until(lambda count=count: len(sms.intake.receipts) == count)
        assert sms.intake.receipts[-1][:2] == ("ref-1", receipt)
        assert f"Twilio {code}" in sms.intake.receipts[-1][2]


async def test_catching_up_keeps_the_order_within_a_second_and_skips_what_came_before_the_first_start(sms):
    sms.provider.say(sms.person, "too old", missed=True, at=ago(61))
    moment = ago(5)
    for text in ("mci Rice Ave", "tag 4821 I", "undo"):
        sms.provider.say(sms.person, text, missed=True, at=moment)
    sms.provider.fail(Fault.SERVER_ERROR, on="history")
    await sms.listen()
    assert sms.intake.texts == ["mci Rice Ave", "tag 4821 I", "undo"]


async def test_a_text_whose_webhook_failed_for_good_is_found_in_the_next_round(sms, monkeypatch):
    monkeypatch.setattr("adapters.channels.twilio.sms.CATCH_UP_SECONDS", 0.01)
    await sms.listen()
    await sms.provider.say(sms.person, "by webhook")
    sms.provider.say(sms.person, "missed", missed=True)
    await until(lambda: "missed" in sms.intake.texts)
    assert sms.intake.texts == ["by webhook", "missed"]
