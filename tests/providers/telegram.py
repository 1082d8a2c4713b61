"""Telegram: the Bot API, with long polling that keeps an update until it is confirmed."""

import asyncio
import html
import json
import re
import time

from aiohttp import web

from tests.providers.emulator import Delivery, Emulator, Said

TOKEN = "4200:emulated-telegram-token"
BOT = {"id": 4200, "is_bot": True, "first_name": "mcibot", "username": "county_mci_bot"}


class TelegramEmulator(Emulator):
    """`refusals["1001"] = 403` blocks the bot there; 400 is a chat that does not exist."""

    channel, sends = "telegram", "sendMessage"

    def __init__(self):
        super().__init__()
        self.privacy = False
        self.webhook = ""
        self.next_update_id = 1000
        self._updates = {}
        self._migrated = {}
        self._poller = None
        self._recordings = {}
        self.files = []  # Those sent: the address, the name and the content.
        self.app.router.add_post("/bot{token}/{method}", self._api)
        self.app.router.add_get("/file/bot{token}/voice/{id}", self._download)

    def env(self):
        return {"TELEGRAM_BOT_TOKEN": TOKEN, "MCIBOT_TELEGRAM_API_URL": self.url}

    def say(self, sender, text, room=None, *, missed=False, at=None, **fields):
        """Telegram keeps what the bot missed with the rest, so `missed` changes nothing."""
        post = {
            "message_id": next(self._ids),
            "date": int(at.timestamp() if at else time.time()),
            "from": _user(sender),
            "chat": _chat(room or sender),
            **({} if text is None else {"text": text}),
            **fields,
        }
        return self.update({"message": post}, str(post["message_id"]))

    def speak(self, sender, audio, room=None, *, seconds=5, **details):
        """Sends a voice note."""
        self._recordings[id := f"note{next(self._ids)}"] = audio
        voice = {"file_id": id, "file_unique_id": id, "duration": seconds, "file_size": len(audio)}
        return self.say(sender, None, room, voice=voice, **details)

    def edit(self, said, text):
        post = {**said.payload["message"], "text": text, "edit_date": int(time.time())}
        return self.update({"edited_message": post}, said.id)

    def press(self, sender, delivery, label):
        post = {"message_id": next(self._ids), "date": int(time.time()), "chat": _chat(delivery.to)}
        press = {"id": str(next(self._ids)), "from": _user(sender), "data": delivery.buttons[label]}
        return self.update({"callback_query": {**press, "chat_instance": "1", "message": post}}, press["id"])

    def migrate(self, old, new):
        """Upgrades a group to a supergroup."""
        self._migrated[old] = int(new)
        return self.say("1", None, old, migrate_to_chat_id=int(new))

    def update(self, payload, id=""):
        said = self.redeliver(Said(id, payload))
        return self.redeliver(said) if self._duplicate() else said

    def redeliver(self, said):
        said.acked = False
        self._updates[self.next_update_id] = said
        self.next_update_id += 1
        return said

    async def _api(self, request):
        if request.match_info["token"] != TOKEN:
            return _error(401, "Unauthorized")
        method = request.match_info["method"]
        handle = getattr(self, "_" + method.lower())
        return await self._serve(request, method, dict(await request.post()), handle)

    def _rate_limited(self):
        return _error(429, "Too Many Requests", retry_after=self.retry_after)

    async def _getme(self, _):
        return _result({**BOT, "can_read_all_group_messages": not self.privacy})

    async def _getfile(self, form):
        id = form["file_id"]
        return _result({"file_id": id, "file_unique_id": id, "file_path": f"voice/{id}"})

    async def _download(self, request):
        async def handle(place):
            known = place["token"] == TOKEN
            return web.Response(body=self._recordings[place["id"]]) if known else _error(404, "Not Found")

        return await self._serve(request, "download", dict(request.match_info), handle)

    async def _getwebhookinfo(self, _):
        return _result({"url": self.webhook, "has_custom_certificate": False, "pending_update_count": 0})

    async def _answercallbackquery(self, _):
        return _result(True)

    async def _getupdates(self, form):
        if self.webhook:
            return _error(409, "Conflict: can't use getUpdates method while webhook is active")
        offset = int(form.get("offset", 0))
        self._poller = me = object()
        deadline = time.monotonic() + min(int(form.get("timeout", 0)), self.redeliver_after)
        while True:
            for id in [id for id in self._updates if id < offset]:
                said = self._updates.pop(id)
                said.acked = said.acked or said.deliveries > 0  # Else a stale offset threw it away unseen.
            if self._poller is not me:
                return _error(409, "Conflict: terminated by other getUpdates request")
            if self._updates or time.monotonic() >= deadline:
                break
            await asyncio.sleep(0.005)
        batch = list(self._updates.items())[:100]
        for _, said in batch:
            said.deliveries += 1
        return _result([{"update_id": id, **said.payload} for id, said in batch])

    async def _senddocument(self, form):
        to, document = form["chat_id"], form["document"]
        if code := self.refusals.get(to):
            return _error(code, "Forbidden: bot was blocked by the user")
        self.files.append((to, document.filename, document.file.read()))
        self._deliver(Delivery(to, form["caption"], form))
        return _result({"message_id": next(self._ids), "date": int(time.time()), "chat": _chat(to)})

    async def _sendmessage(self, form):
        to, text, table = form["chat_id"], form["text"], None
        if to in self._migrated:
            return _error(400, "Bad Request: group chat was upgraded", migrate_to_chat_id=self._migrated[to])
        if code := self.refusals.get(to):
            return _error(code, {403: "Forbidden: bot was blocked by the user"}.get(code, "chat not found"))
        if form.get("parse_mode") == "HTML":
            table = re.search("(?s)<pre>(.*)</pre>", text)
            text = re.sub("</?(b|pre)>", "", text)
            if "<" in text:
                return _error(400, "Bad Request: can't parse entities")
            text = html.unescape(text)
        rows = json.loads(form.get("reply_markup", "{}")).get("inline_keyboard", [])
        buttons = {button["text"]: button["callback_data"] for row in rows for button in row}
        if not text.strip() or len(text.encode("utf-16-le")) > 2 * 4096:
            return _error(400, "Bad Request: message is empty or too long")
        if any(len(value.encode()) > 64 for value in buttons.values()):
            return _error(400, "Bad Request: BUTTON_DATA_INVALID")
        thread = form.get("message_thread_id")
        self._deliver(Delivery(to, text, form, thread, buttons, html.unescape(table[1]) if table else ""))
        return _result({"message_id": next(self._ids), "date": int(time.time()), "chat": _chat(to)})


def _user(id):
    return {"id": int(id), "is_bot": False, "first_name": "Sam"}


def _chat(id):
    return {"id": int(id), "type": "private" if int(id) > 0 else "supergroup"}


def _result(result):
    return web.json_response({"ok": True, "result": result})


def _error(code, description, **parameters):
    body = {"ok": False, "error_code": code, "description": description, "parameters": parameters}
    return web.json_response(body, status=code)
