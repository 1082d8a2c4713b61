"""Twilio: the REST API, signed webhooks, status callbacks, and calls that a test can pick up."""

import asyncio
import base64
import hmac
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime
from urllib.parse import urlencode
from xml.etree import ElementTree

import aiohttp
from aiohttp import web

from tests.providers.emulator import PATIENCE, Delivery, Emulator, Said, until

ACCOUNT = "AC" + "0" * 32
TOKEN = "emulated-twilio-auth-token"
NUMBER = "+18055550000"

_ROOT = f"/2010-04-01/Accounts/{ACCOUNT}"
_OPT_OUT = {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
_OPT_IN = {"START", "YES", "UNSTOP"}


class TwilioEmulator(Emulator):
    """`refusals[number] = 21211` refuses a send; `undeliverable[number] = 30003` fails it afterwards.

    Unlike Twilio it retries a webhook until it is acknowledged, unless `webhook_tries` is set.
    """

    channel, sends = "sms", "send"

    def __init__(self, public_url):
        super().__init__()
        self.public_url = public_url
        self.servers = [public_url]  # Where webhooks really go, as if behind a load balancer.
        self.webhook_tries = None
        self.receipts = True  # Whether sends draw status callbacks by themselves.
        self.undeliverable = {}
        self.calls = []
        self.page_size = 1000
        self.account = {"sid": ACCOUNT, "status": "active", "type": "Full"}
        self.number = {
            "phone_number": NUMBER,
            "sms_url": f"{public_url}/twilio/sms#rc=3&rp=ct,rt,5xx",
            "sms_method": "POST",
            "capabilities": {"sms": True, "voice": True},
        }
        self._history = []
        self._route("POST", "/Messages.json", "send", self._send)
        self._route("GET", "/Messages.json", "history", self._list)
        self._route("POST", "/Calls.json", "call", self._call)
        self._route("GET", "/IncomingPhoneNumbers.json", "numbers", self._numbers)
        self._route("GET", "/SMS/ShortCodes.json", "short codes", self._short_codes)
        self._route("GET", ".json", "account", self._account)

    async def __aenter__(self):
        self._http = aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(PATIENCE))
        return await super().__aenter__()

    async def __aexit__(self, *error):
        await super().__aexit__(*error)
        await self._http.close()

    def env(self):
        return {
            "TWILIO_ACCOUNT_SID": ACCOUNT,
            "TWILIO_AUTH_TOKEN": TOKEN,
            "TWILIO_FROM": NUMBER,
            "MCIBOT_PUBLIC_URL": self.public_url,
            "MCIBOT_TWILIO_API_URL": self.url,
        }

    def say(self, sender, text, room=None, *, missed=False, at=None, media=0):
        """A missed text draws no webhook, and is only in the Messages list."""
        assert room is None, "SMS has no rooms"
        if text.strip().upper() in _OPT_OUT:
            self.refusals[sender] = 21610
        elif text.strip().upper() in _OPT_IN and self.refusals.get(sender) == 21610:
            del self.refusals[sender]
        sid = f"SM{next(self._ids):032x}"
        form = {"MessageSid": sid, "From": sender, "To": NUMBER, "Body": text, "NumMedia": str(media)}
        said = Said(sid, {**form, "AccountSid": ACCOUNT, "FromCity": ""})
        record = {"sid": sid, "from": sender, "to": NUMBER, "body": text, "num_media": str(media)}
        sent = format_datetime(at or datetime.now(UTC))
        self._history.append({**record, "direction": "inbound", "status": "received", "date_sent": sent})
        if not missed:
            self.redeliver(said)
            if self._duplicate():
                self._spawn(self._webhook(said))
        return said

    def redeliver(self, said):
        said.acked = False
        self._spawn(self._webhook(said))
        return said

    async def report(self, sent, **fields):
        """Posts one status callback about a text or a call, such as MessageStatus="failed"."""
        return (await self.post(sent.request["StatusCallback"], fields))[0]

    async def wait_for_call(self, number, patience=PATIENCE):
        def ringing():
            return next((call for call in self.calls if call.to == number and not call.picked_up), None)

        call = await until(ringing, f"a call to {number}", patience)
        call.picked_up = True
        return call

    async def post(self, url, form):
        """One signed webhook. Returns the status and the body of the answer."""
        url = url.partition("#")[0]
        assert url.startswith(self.public_url + "/"), f"{url} is not the public URL"
        signed = url + "".join(name + value for name, value in sorted(form.items()))
        signature = base64.b64encode(hmac.digest(TOKEN.encode(), signed.encode(), "sha1")).decode()
        target = self.random.choice(self.servers) + url.removeprefix(self.public_url)
        async with self._http.post(target, data=form, headers={"X-Twilio-Signature": signature}) as answer:
            return answer.status, await answer.text()

    async def _webhook(self, said, url=None):
        while self.webhook_tries is None or said.deliveries < self.webhook_tries:
            try:
                status, _ = await self.post(url or f"{self.public_url}/twilio/sms", said.payload)
            except (aiohttp.ClientError, TimeoutError):
                status = 502
            said.deliveries += 1
            if status < 300:
                said.acked = True
                return
            await asyncio.sleep(self.redeliver_after)

    def _route(self, method, path, operation, handle):
        async def serve(request):
            if request.headers.get("Authorization") != "Basic " + _base64(f"{ACCOUNT}:{TOKEN}"):
                return _error(401, 20003, "Authenticate")
            return await self._serve(request, operation, {**request.query, **await request.post()}, handle)

        self.app.router.add_route(method, _ROOT + path, serve)

    def _rate_limited(self):
        return _error(429, 20429, "Too Many Requests", {"Retry-After": str(self.retry_after)})

    async def _send(self, form):
        to = form["To"]
        if code := self.refusals.get(to) or (len(form["Body"]) > 1600 and 21617):
            return _error(400, code, f"The message to {to} from {NUMBER} was refused")
        sid = f"SM{next(self._ids):032x}"
        if code := self.undeliverable.get(to):
            outcome = {"MessageStatus": "undelivered", "ErrorCode": str(code)}
        else:
            outcome = {"MessageStatus": "delivered"}
            self._deliver(Delivery(to, form["Body"], form))
        if self.receipts and "StatusCallback" in form:
            for state in self.random.sample([{"MessageStatus": "sent"}, outcome], 2):
                self._spawn(self._webhook(Said(sid, {"MessageSid": sid, **state}), form["StatusCallback"]))
        return web.json_response({"sid": sid, "status": "queued", "to": to}, status=201)

    async def _list(self, query):
        after = datetime.fromisoformat(query["DateSent>"])
        # A page token names a place in the list, so texts that come meanwhile do not shift the pages.
        end = int(query.get("PageToken", len(self._history)))
        places = [n for n in range(end) if parsedate_to_datetime(self._history[n]["date_sent"]) >= after]
        page = places[-self.page_size :]
        following = None
        if len(page) < len(places):
            following = f"{_ROOT}/Messages.json?{urlencode({**query, 'PageToken': page[0]})}"
        messages = [self._history[n] for n in reversed(page)]
        return web.json_response({"messages": messages, "next_page_uri": following})

    async def _call(self, form):
        if code := self.refusals.get(f"voice:{form['To']}"):
            return _error(400, code, f"The call to {form['To']} was refused")
        self.calls.append(call := Call(self, f"CA{next(self._ids):032x}", form))
        return web.json_response({"sid": call.sid, "status": "queued"}, status=201)

    async def _numbers(self, query):
        ours = [self.number] if query["PhoneNumber"] == self.number["phone_number"] else []
        return web.json_response({"incoming_phone_numbers": ours, "next_page_uri": None})

    async def _short_codes(self, query):
        ours = [self.number] if query["ShortCode"] == self.number["phone_number"] else []
        return web.json_response({"short_codes": ours, "next_page_uri": None})

    async def _account(self, _):
        return web.json_response(self.account)


class Call:
    """The far end of a call. `heard` is what the bot said last; `press("")` is silence."""

    def __init__(self, twilio, sid, request):
        self.sid, self.request, self.to = sid, request, request["To"]
        self.picked_up = False
        self._twilio = twilio
        self._verbs = list(ElementTree.fromstring(request["Twiml"]))

    @property
    def heard(self):
        return " ".join(say.text for say in self._verbs[0].iter("Say"))

    @property
    def over(self):
        return self._verbs[0].tag != "Gather"

    async def press(self, keys):
        gather = self._verbs[0]
        if not keys and gather.get("actionOnEmptyResult") != "true":
            self._verbs.pop(0)
            return self.heard
        form = {"CallSid": self.sid, "From": NUMBER, "To": self.to, "Digits": keys.removesuffix("#")}
        status, twiml = await self._twilio.post(gather.get("action"), form)
        if status != 200:
            raise ConnectionError(f"The bot answered {status}")
        self._verbs = list(ElementTree.fromstring(twiml))
        return self.heard


def _error(status, code, message, headers=None):
    return web.json_response(
        {"code": code, "message": message, "status": status}, status=status, headers=headers
    )


def _base64(text):
    return base64.b64encode(text.encode()).decode()
