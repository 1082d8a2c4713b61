"""Slack: the Web API, a Socket Mode server and each chat's history."""

import asyncio
import html
import json
import re
import time
from collections import defaultdict
from contextlib import suppress

from aiohttp import WSMsgType, web

from tests.providers.emulator import Delivery, Emulator, Said

BOT_TOKEN = "xoxb-emulated-bot-token"
APP_TOKEN = "xapp-emulated-app-token"
BOT = "U0MCIBOT"
SCOPES = "channels:history,chat:write,commands,files:write,groups:history,im:history,im:write,mpim:history"


class SlackEmulator(Emulator):
    """`refusals["C0OPS"] = "not_in_channel"` refuses posts and history there.

    Unlike Slack it redelivers an envelope until it is acknowledged, however long that takes.
    """

    channel, sends = "slack", "chat.postMessage"

    def __init__(self):
        super().__init__()
        self.scopes = SCOPES
        self.page_size = 200
        self.sockets = []
        self._history = defaultdict(dict)  # Channel, then ts.
        self._waiting = {}  # Envelope id, to what it carries and when it is next due.
        self._tickets = set()
        self._last_ts = 0
        self._recordings = {}
        self._uploads = {}
        self.files = []  # Those shared: the address, the name and the content.
        self.app.router.add_post("/upload/{id}", self._upload)
        self.app.router.add_route("*", "/api/{method}", self._api)
        self.app.router.add_get("/socket", self._socket)
        self.app.router.add_get("/files-pri/{id}", self._download)

    async def __aenter__(self):
        self._spawn(self._pump())
        return await super().__aenter__()

    def env(self):
        return {
            "SLACK_BOT_TOKEN": BOT_TOKEN,
            "SLACK_APP_TOKEN": APP_TOKEN,
            "MCIBOT_SLACK_API_URL": f"{self.url}/api/",
        }

    def say(self, sender, text, room=None, *, missed=False, at=None, thread=None, raw=False, **fields):
        """Raw text is taken as Slack's markup. A missed post draws no event, and is only in the history."""
        channel, ts = room or _direct(sender), f"{at.timestamp():.6f}" if at else self._ts()
        post = {"type": "message", "user": sender, "ts": ts, **fields}
        post["text"] = text if raw else html.escape(text, quote=False)
        if thread:
            post["thread_ts"] = thread
            self._history[channel][thread]["latest_reply"] = ts
        self._history[channel][ts] = post
        if f"<@{BOT}>" in post["text"] and not missed:
            self.event({**post, "channel": channel, "type": "app_mention"})
        return self.event({**post, "channel": channel}, missed)

    def speak(self, sender, audio, room=None, *, seconds=5, host=None, **details):
        """Sends an audio clip."""
        self._recordings[id := f"F{next(self._ids)}"] = audio
        clip = {"id": id, "subtype": "slack_audio", "mimetype": "audio/webm", "size": len(audio)}
        clip |= {"duration_ms": 1000 * seconds, "url_private": f"{host or self.url}/files-pri/{id}"}
        return self.say(sender, "", room, subtype="file_share", files=[clip], **details)

    def edit(self, said, text, *, missed=False):
        return self._change(
            said, {"text": html.escape(text, quote=False), "edited": {"ts": self._ts()}}, missed
        )

    def preview_link(self, said):
        return self._change(said, {"attachments": [{"title": "A web page"}]}, missed=False)

    def delete(self, said, *, leaving_replies=False):
        if leaving_replies:
            tombstone = {"subtype": "tombstone", "user": "USLACKBOT", "text": "This message was deleted."}
            return self._change(said, tombstone, missed=False)
        channel = said.payload["event"]["channel"]
        old = self._history[channel].pop(said.id)
        event = {"type": "message", "subtype": "message_deleted", "channel": channel, "ts": self._ts()}
        return self.event({**event, "deleted_ts": said.id, "previous_message": old})

    def command(self, sender, line, room=None):
        command, _, text = line.partition(" ")
        where = {"user_id": sender, "channel_id": room or _direct(sender), "trigger_id": self._ts()}
        return self.redeliver(Said(where["trigger_id"], {"command": command, "text": text, **where}))

    def press(self, sender, delivery, label):
        action = {"type": "button", "value": delivery.buttons[label], "action_ts": self._ts()}
        payload = {
            "type": "block_actions",
            "user": {"id": sender},
            "channel": {"id": _direct(delivery.to)},
            "message": {"thread_ts": delivery.thread} if delivery.thread else {},
            "actions": [action],
        }
        return self.redeliver(Said(action["action_ts"], payload))

    def event(self, event, missed=False):
        payload = {
            "type": "event_callback",
            "team_id": "T0",
            "event_id": f"Ev{next(self._ids)}",
            "event": event,
        }
        said = Said(event.get("ts", ""), payload)
        if not missed and self._duplicate():
            self.redeliver(said)
        return said if missed else self.redeliver(said)

    def redeliver(self, said):
        said.acked = False
        self._waiting[f"envelope-{next(self._ids)}"] = (said, 0)
        return said

    def drop_sockets(self):
        for _, transport in self.sockets:
            transport.abort()

    async def refresh_sockets(self):
        """Slack does this every few hours."""
        for socket, _ in self.sockets:
            await socket.send_json({"type": "disconnect", "reason": "refresh_requested"})

    def _change(self, said, fields, missed):
        channel = said.payload["event"]["channel"]
        old = self._history[channel][said.id]
        new = self._history[channel][said.id] = {**old, **fields}
        event = {"type": "message", "subtype": "message_changed", "channel": channel, "ts": self._ts()}
        return self.event({**event, "message": new, "previous_message": old}, missed)

    def _ts(self):
        self._last_ts = max(self._last_ts + 1, time.time_ns() // 1000)
        return f"{self._last_ts // 10**6}.{self._last_ts % 10**6:06}"

    async def _pump(self):
        while True:
            await asyncio.sleep(0.005)
            for envelope, (said, due) in list(self._waiting.items()):
                if self.sockets and due <= time.monotonic() and envelope in self._waiting:
                    # Backs off as Slack does, so that a backlog is not buried under its own retries.
                    pause = self.redeliver_after * 2 ** min(said.deliveries, 3)
                    self._waiting[envelope] = (said, time.monotonic() + pause)
                    with suppress(ConnectionError):
                        await self.random.choice(self.sockets)[0].send_json(_envelope(envelope, said))
                    said.deliveries += 1

    async def _socket(self, request):
        if request.query["ticket"] not in self._tickets:
            raise web.HTTPForbidden
        self._tickets.remove(request.query["ticket"])
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"type": "hello"})
        self.sockets.append(entry := (socket, request.transport))
        try:
            async for frame in socket:
                if frame.type is WSMsgType.TEXT and (
                    sent := self._waiting.pop(frame.json()["envelope_id"], None)
                ):
                    sent[0].acked = True
        finally:
            self.sockets.remove(entry)
        return socket

    async def _api(self, request):
        method = request.match_info["method"]
        token = APP_TOKEN if method == "apps.connections.open" else BOT_TOKEN
        if request.headers.get("Authorization") != f"Bearer {token}":
            return _error("invalid_auth")
        is_json = request.content_type == "application/json" and await request.text()
        arguments = {**request.query, **(json.loads(is_json) if is_json else await request.post())}

        async def handle(arguments):
            if error := self.refusals.get(arguments.get("channel") or arguments.get("users")):
                return _error(error)
            if method.startswith("files.") and "files:write" not in self.scopes:
                return _error("missing_scope")
            if arguments.get("channel_id", "").startswith("U"):
                return _error("invalid_arguments")
            result = getattr(self, "_" + method.replace(".", "_").lower())(arguments)
            return web.json_response({"ok": True, **result}, headers={"X-OAuth-Scopes": self.scopes})

        return await self._serve(request, method, arguments, handle)

    async def _download(self, request):
        async def handle(place):
            signed = request.headers.get("Authorization") == f"Bearer {BOT_TOKEN}"
            if not signed or "files:read" not in self.scopes:
                return web.Response(status=302, headers={"Location": "/sign-in"})
            return web.Response(body=self._recordings[place["id"]])

        return await self._serve(request, "download", dict(request.match_info), handle)

    async def _upload(self, request):
        self._uploads[request.match_info["id"]].append(await request.content.read())
        return web.Response(text="OK")

    def _files_getuploadurlexternal(self, arguments):
        self._uploads[id := f"F{next(self._ids)}"] = [arguments["filename"]]
        return {"file_id": id, "upload_url": f"{self.url}/upload/{id}"}

    def _files_completeuploadexternal(self, arguments):
        (file,) = json.loads(arguments["files"])
        to = re.sub("^D", "U", arguments["channel_id"])
        self.files.append((to, *self._uploads.pop(file["id"])))
        self._deliver(Delivery(to, html.unescape(arguments["initial_comment"]), arguments))
        return {"files": [file]}

    def _rate_limited(self):
        return _error("ratelimited", status=429, headers={"Retry-After": str(self.retry_after)})

    def _auth_test(self, _):
        return {"user_id": BOT, "user": "mcibot", "bot_id": "B0MCIBOT", "team": "County EMS", "team_id": "T0"}

    def _apps_connections_open(self, _):
        self._tickets.add(ticket := str(next(self._ids)))
        return {"url": f"{self.url.replace('http', 'ws')}/socket?ticket={ticket}"}

    def _conversations_open(self, arguments):
        return {"channel": {"id": _direct(arguments["users"])}}

    def _conversations_history(self, arguments):
        posts = self._history[arguments["channel"]].values()
        oldest = float(arguments.get("oldest", 0))
        return self._page([p for p in posts if "thread_ts" not in p and float(p["ts"]) > oldest], arguments)

    def _conversations_replies(self, arguments):
        posts = self._history[arguments["channel"]].values()
        return self._page([p for p in posts if arguments["ts"] in (p["ts"], p.get("thread_ts"))], arguments)

    def _page(self, posts, arguments):
        before = float(arguments.get("cursor") or "inf")
        posts = sorted((p for p in posts if float(p["ts"]) < before), key=lambda p: p["ts"], reverse=True)
        cursor = posts[self.page_size - 1]["ts"] if len(posts) > self.page_size else ""
        return {"messages": posts[: self.page_size], "response_metadata": {"next_cursor": cursor}}

    def _chat_postmessage(self, arguments):
        to, text, thread = arguments["channel"], arguments["text"], arguments.get("thread_ts")
        # What is not escaped is markup to Slack, and does not reach the reader as written.
        delivery = Delivery(to, html.unescape(re.sub("<[^>]*>", "", text))[:4000], arguments, thread)
        for block in arguments.get("blocks") or ():
            parts = block["elements"]
            if block["type"] == "actions":
                delivery.buttons = {button["text"]["text"]: button["value"] for button in parts}
            else:
                runs = [(part["type"], part["elements"][0]["text"]) for part in parts]
                delivery.text = "\n".join(run for _, run in runs)
                delivery.table = dict(runs).get("rich_text_preformatted", "")
        self._deliver(delivery)
        echo = self.say(BOT, text, _direct(to), raw=True, bot_id="B0MCIBOT")  # A bot hears its own posts.
        return {"channel": _direct(to), "ts": echo.id}


def _direct(address):
    return "D" + address[1:] if address.startswith("U") else address


def _envelope(id, said):
    kinds = {"event_callback": "events_api", "block_actions": "interactive", None: "slash_commands"}
    kind = kinds[said.payload.get("type")]
    return {"envelope_id": id, "type": kind, "payload": said.payload, "retry_attempt": said.deliveries}


def _error(code, **response):
    return web.json_response({"ok": False, "error": code}, **response)
