"""The way in and out: links, the session's cookie, and the check that every other route makes."""

from functools import partial

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from adapters.web import guard, sessions
from adapters.web.host import Host
from adapters.web.pages import render
from bot import sign_in
from bot.sign_in import Session

_COOKIE_LIFE = 30 * 24 * 3600  # Seconds. The ledger ends a session long before the browser forgets it.


class Door:
    def __init__(self, host: Host, cookie: str) -> None:
        self._host = host
        self._cookie = cookie

    def add_routes(self, router: APIRouter) -> None:
        router.add_api_route("/in/{token}", self._offer, methods=["GET", "HEAD"])
        router.add_api_route("/in/{token}", self._enter, methods=["POST"])
        router.add_api_route("/out", self._leave, methods=["POST"])

    async def find(self, request: Request) -> Session | None:
        secret = request.cookies.get(self._cookie)
        return await self._host.run(partial(sessions.find, digest=sign_in.digest(secret))) if secret else None

    async def require(self, request: Request) -> Session:
        session = await self.find(request)
        if session is None:
            raise HTTPException(401)
        if request.method == "POST":
            token = str((await request.form()).get("token", ""))
            if not guard.is_own_form(request.cookies[self._cookie], token):
                raise HTTPException(403)
        return session

    def form_token(self, request: Request) -> str:
        return guard.form_token(request.cookies[self._cookie])

    async def _offer(self, request: Request, token: str) -> Response:
        """Only shows a button, because a chat app fetches a link to preview it."""
        if await self._host.run(partial(sessions.is_usable, token=token)):
            return HTMLResponse(render("door", root="../", state="offered"))
        return await self._spent(request)

    async def _enter(self, request: Request, token: str) -> Response:
        secret = await self._host.run(partial(sessions.use_link, token=token))
        if secret is None:
            return await self._spent(request)
        response = RedirectResponse("../", 303)
        response.set_cookie(
            self._cookie, secret, _COOKIE_LIFE, httponly=True, samesite="lax", secure=guard.is_https(request)
        )
        return response

    async def _spent(self, request: Request) -> Response:
        """People go back to the link in their chat to find the board again."""
        state = "spent_but_in" if await self.find(request) else "spent"
        return HTMLResponse(render("door", root="../", state=state), 410)

    async def _leave(self, request: Request) -> Response:
        if await self.find(request):
            session = await self.require(request)
            await self._host.run(partial(sessions.sign_out, digests=[session.digest]))
        response = RedirectResponse("./", 303)
        response.delete_cookie(self._cookie)
        return response
