import pytest

from bot.channel import Parcel, Receipt, Unreachable
from bot.messages import Address

OPENING = "MCI at Rice Ave & 5th <Hangup/>."


async def place(sms):
    await sms.channels[1].send(Parcel("ref-1", Address("voice", sms.person), OPENING))
    return await sms.provider.wait_for_call(sms.person)


async def key_in(call, *entries):
    return [await call.press(keys) for keys in entries][-1]


async def test_three_figures_are_read_back_and_recorded_only_once_confirmed(sms):
    call = await place(sms)
    assert call.heard.startswith(f"{OPENING} How many more immediate patients")
    assert "delayed" in await call.press("2#")
    assert "minor" in await call.press("0#")
    assert "2 immediate, 0 delayed, and 12 minor" in await call.press("012#")
    assert sms.intake.offered == []
    assert "Thank you" in await call.press("1")
    [report] = sms.intake.messages
    assert (report.text, report.sender, report.chat) == ("I2 D0 M12", sms.address(), sms.address())
    assert call.over
    assert sms.intake.receipts == [("ref-1", Receipt.DELIVERED, "")]


async def test_wrong_figures_can_be_entered_again(sms):
    call = await place(sms)
    assert "How many more immediate" in await key_in(call, "9", "9", "9", "2")
    await key_in(call, "2", "4", "6", "1")
    assert sms.intake.texts == ["I2 D4 M6"]


@pytest.mark.parametrize("keys", ["", "*", "2*4", "2468"])
async def test_anything_but_a_figure_is_asked_for_again(sms, keys):
    call = await place(sms)
    assert (await key_in(call, "2", keys)).startswith("I did not get that. How many more delayed")
    assert "press 1" in await key_in(call, "4", "6", "7")
    assert sms.intake.offered == []


async def test_voicemail_is_no_answer(sms):
    call = await place(sms)
    assert (await call.press("")).startswith(OPENING)
    assert "Nothing was recorded" in await key_in(call, "", "", "")
    await sms.provider.report(call, CallStatus="completed")
    assert call.over
    assert sms.intake.offered == []
    assert [receipt for _, receipt, _ in sms.intake.receipts] == [Receipt.UNREACHABLE]


async def test_figures_that_cannot_be_stored_draw_no_thanks_and_keep_their_key(sms):
    call = await place(sms)
    await key_in(call, "2", "4", "6")
    sms.intake.broken = True
    with pytest.raises(ConnectionError):
        await call.press("1")
    sms.intake.broken = False
    await call.press("1")
    await key_in(await place(sms), "2", "4", "6", "1")
    failed, retried, next_call = (message.key for message in sms.intake.offered)
    assert failed == retried != next_call


async def test_a_call_placed_by_one_process_is_carried_on_by_another(sms):
    sms.channels = sms.open()  # The webhooks still go to the first.
    await key_in(await place(sms), "2", "4", "6", "1")
    assert sms.intake.texts == ["I2 D4 M6"]


@pytest.mark.parametrize(
    ("status", "receipt"),
    [("busy", Receipt.TRY_LATER), ("no-answer", Receipt.UNREACHABLE), ("failed", Receipt.UNREACHABLE)],
)
async def test_a_call_that_does_not_connect_is_reported(sms, status, receipt):
    await sms.provider.report(await place(sms), CallStatus=status)
    assert [found[:2] for found in sms.intake.receipts] == [("ref-1", receipt)]


async def test_a_number_that_cannot_be_called_is_unreachable(sms):
    sms.provider.refusals[f"voice:{sms.person}"] = 21211
    with pytest.raises(Unreachable, match="no such number"):
        await place(sms)


async def test_someone_who_rings_the_bot_is_told_to_text(sms):
    form = {"CallSid": "CA1", "From": sms.person, "Digits": "1"}
    _, twiml = await sms.provider.post(f"{sms.provider.public_url}/twilio/voice", form)
    assert "text messages only" in twiml
    assert sms.intake.offered == []
