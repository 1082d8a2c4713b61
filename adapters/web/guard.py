"""Keeps other sites from using a signed-in browser, and typed text from running as code."""

import hmac
from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",  # With none at all, a browser would hide a form's origin too.
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}

_LONGEST_FORM = 100_000  # bytes


class GuardedRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            if request.method == "POST" and _is_cross_site(request):
                response = Response(status_code=403)
            elif request.method == "POST" and _is_too_long(request):
                response = Response(status_code=413)
            else:
                response = await handle(request)
            response.headers.update(HEADERS)
            return response

        return guarded


def form_token(secret: str) -> str:
    """Proves that a form came from a page of this session. Any process can check it, with no storage."""
    return hmac.new(secret.encode(errors="replace"), b"form", "sha256").hexdigest()


def is_own_form(secret: str, token: str) -> bool:
    return hmac.compare_digest(form_token(secret).encode(), token.encode(errors="replace"))


def is_https(request: Request) -> bool:
    """As the browser sees it, whatever a proxy has done since."""
    return request.headers.get("origin", str(request.url)).startswith("https:")


def _is_cross_site(request: Request) -> bool:
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    # Over plain HTTP a browser sends only this. A client that sends neither is no browser.
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers.get("host")


def _is_too_long(request: Request) -> bool:
    length = request.headers.get("content-length", "0")
    return "transfer-encoding" in request.headers or not length.isdecimal() or int(length) > _LONGEST_FORM
