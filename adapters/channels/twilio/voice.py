"""The "voice" channel: a call in which a hospital keys in its three figures.

How far a call has got travels in the signed URL of its next step, so any process can take that step.
"""

import asyncio
import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from fastapi import Response
from twilio.twiml.voice_response import VoiceResponse

from adapters.channels.twilio import checks
from adapters.channels.twilio.account import STATUS_PATH, VOICE_PATH, Account, Fields
from bot.channel import Finding, Intake, Parcel, Receipt
from bot.messages import Address, Incoming
from prompts import say

CATEGORIES = ("immediate", "delayed", "minor")
TRIES = 3
WAIT_SECONDS = 8
CONFIRM, START_OVER = "1", "2"


@dataclass(frozen=True, slots=True)
class Step:
    reference: str
    figures: tuple[str, ...] = ()
    misses: int = 0

    @property
    def complete(self) -> bool:
        return len(self.figures) == len(CATEGORIES)


class Voice:
    name = "voice"

    def __init__(self, account: Account, intake: Intake) -> None:
        self._account = account
        self._intake = intake
        self.router = account.router({VOICE_PATH: self._on_keys})

    async def listen(self) -> None:
        await asyncio.Event().wait()  # A call leaves nothing to catch up on.

    async def send(self, parcel: Parcel) -> None:
        twiml, step = VoiceResponse(), Step(parcel.reference)
        # Whoever picks up talks over the first words, so silence falls through to a second reading.
        self._ask(twiml, step, parcel.text, report_silence=False)
        self._ask(twiml, step, parcel.text)
        await self._account.rest.calls.create_async(
            to=parcel.address.id,
            from_=self._account.number,
            twiml=str(twiml),
            status_callback=self._account.callback(STATUS_PATH, ref=parcel.reference),
        )

    async def check(self) -> list[Finding]:
        return await checks.calls(self._account)

    async def close(self) -> None:
        await self._account.close()

    async def _on_keys(self, call: Fields, query: Fields) -> Response:
        if "ref" in query:
            step = Step(
                query["ref"], tuple(re.findall(r"\d+", query.get("figures", ""))), int(query["misses"])
            )
            twiml = await self._advance(step, call)
        else:  # Someone rang us. A caller's number is easily forged, so no figures are taken.
            twiml = _goodbye("channels.call_unexpected")
        return Response(str(twiml), media_type="text/xml")

    async def _advance(self, step: Step, call: Fields) -> VoiceResponse:
        keys = call.get("Digits", "")
        if step.complete and keys == CONFIRM:
            await self._report(step, call)
            return _goodbye("channels.call_done")
        if step.complete and keys == START_OVER:
            return self._ask(VoiceResponse(), Step(step.reference))
        if not step.complete and re.fullmatch(r"[0-9]{1,3}", keys):
            return self._ask(VoiceResponse(), Step(step.reference, (*step.figures, str(int(keys)))))
        if step.misses + 1 < TRIES:
            again = replace(step, misses=step.misses + 1)
            return self._ask(VoiceResponse(), again, say("channels.call_missed_that"))
        await self._intake.receipt(step.reference, Receipt.UNREACHABLE, say("channels.no_figures"))
        return _goodbye("channels.call_given_up")

    async def _report(self, step: Step, call: Fields) -> None:
        """Hands the figures in as a text from that phone, so that the usual rules and read-back apply."""
        phone = Address("sms", call["To"])
        text = "I{} D{} M{}".format(*step.figures)
        await self._intake.receive(Incoming(call["CallSid"], phone, phone, text, datetime.now(UTC)))
        await self._intake.receipt(step.reference, Receipt.DELIVERED)

    def _ask(
        self, twiml: VoiceResponse, step: Step, preface: str = "", *, report_silence: bool = True
    ) -> VoiceResponse:
        action = self._account.callback(
            VOICE_PATH, ref=step.reference, figures="-".join(step.figures), misses=step.misses
        )
        gather = twiml.gather(
            input="dtmf",
            action=action,
            action_on_empty_result=report_silence,
            timeout=WAIT_SECONDS,
            num_digits=1 if step.complete else None,
        )
        if preface:
            gather.say(preface)
        if step.complete:
            gather.say(say("channels.call_read_back", **dict(zip(CATEGORIES, step.figures, strict=True))))
        else:
            gather.say(say("channels.call_ask", category=CATEGORIES[len(step.figures)]))
        return twiml


def _goodbye(prompt: str) -> VoiceResponse:
    twiml = VoiceResponse()
    twiml.say(say(prompt))
    twiml.hangup()
    return twiml
