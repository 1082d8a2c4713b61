"""The "sms" channel."""

from datetime import UTC, datetime

from fastapi import Response
from twilio.twiml.messaging_response import MessagingResponse

from adapters.channels.catch_up import CatchUp
from adapters.channels.faults import patiently
from adapters.channels.twilio import checks, errors
from adapters.channels.twilio.account import SMS_PATH, STATUS_PATH, Account, Fields
from bot.channel import Finding, Intake, Parcel
from bot.messages import Address, Incoming

# Twilio would queue a text for ten hours. After five minutes it is better to hear that it failed.
VALID_SECONDS = 5 * 60
CATCH_UP_SECONDS = 15

_NO_REPLY = str(MessagingResponse())  # A reply goes through the outbox, where its failure would be noticed.


class Sms:
    name = "sms"

    def __init__(self, account: Account, intake: Intake) -> None:
        self._account = account
        self._intake = intake
        self.router = account.router({SMS_PATH: self._on_text, STATUS_PATH: self._on_status})

    async def listen(self) -> None:
        await CatchUp(self.name, self._intake, self._history).keep_up(CATCH_UP_SECONDS)

    async def send(self, parcel: Parcel) -> None:
        await self._account.rest.messages.create_async(
            to=parcel.address.id,
            from_=self._account.number,
            body=parcel.text,
            validity_period=VALID_SECONDS,
            status_callback=self._account.callback(STATUS_PATH, ref=parcel.reference),
        )

    async def check(self) -> list[Finding]:
        return await checks.texts(self._account)

    async def close(self) -> None:
        await self._account.close()

    async def _on_text(self, form: Fields, _query: Fields) -> Response:
        sid, number = form.get("MessageSid"), form.get("From")
        if not sid or not number:
            return Response(status_code=400)
        now = datetime.now(UTC)  # The webhook carries no time, and is never more than 15 seconds late.
        await self._intake.receive(_incoming(sid, number, form.get("Body"), form.get("NumMedia"), now))
        return Response(_NO_REPLY, media_type="text/xml")

    async def _on_status(self, form: Fields, query: Fields) -> Response:
        if (reference := query.get("ref")) and (outcome := errors.receipt(form)):
            await self._intake.receipt(reference, *outcome)
        return Response(status_code=204)

    async def _history(self, since: datetime) -> list[Incoming]:
        since = since.astimezone(UTC).replace(microsecond=0)  # Twilio keeps whole seconds.
        messages = self._account.rest.messages
        newest_first = await patiently(
            lambda: messages.list_async(to=self._account.number, date_sent_after=since, page_size=1000)
        )
        return [
            _incoming(text.sid, text.from_, text.body, text.num_media, sent_at)
            for text in reversed(newest_first)
            if text.direction == "inbound"
            and text.status != "receiving"  # Not whole yet; the next round takes it.
            and (sent_at := text.date_sent or text.date_created) >= since
        ]


def _incoming(sid: str, number: str, body: str | None, media: str | None, sent_at: datetime) -> Incoming:
    phone = Address("sms", number)
    text = (body or "").replace("\0", "\N{REPLACEMENT CHARACTER}")  # PostgreSQL cannot store a NUL.
    return Incoming(sid, phone, phone, text, sent_at, attachment=media not in (None, "", "0"))
