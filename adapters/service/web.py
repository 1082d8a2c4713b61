"""The HTTP side: webhooks, health and metrics."""

import socket
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import uvicorn
from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from adapters.service.health import Health
from adapters.service.metrics import Metrics
from bot.errors import UserError
from prompts import say
from storage import StorageError


def build_app(routers: Iterable[APIRouter], health: Health, metrics: Metrics) -> FastAPI:
    app = FastAPI(openapi_url=None)
    for router in routers:
        app.include_router(router)

    @app.api_route("/healthz", methods=["GET", "HEAD"])
    async def healthz() -> Response:
        return JSONResponse({"status": "ok"}) if await health.ok() else _cannot_store()

    @app.get("/metrics")
    async def figures() -> Response:
        return Response(generate_latest(metrics.registry), media_type=CONTENT_TYPE_LATEST)

    @app.exception_handler(StorageError)
    async def not_stored(request: Request, error: StorageError) -> Response:
        return _cannot_store()

    return app


def _cannot_store() -> Response:
    return JSONResponse({"status": "cannot store messages"}, status_code=503)


def claim_port(host: str, port: int) -> socket.socket:
    """Connections made while the ledger is being read wait in the backlog instead of being refused."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, UnicodeError, TypeError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).partition(" (while")[0]
        raise UserError(say("operator.cannot_listen", host=host, port=port, cause=cause)) from None
    # Connections inherit this. Without it, each answer waits 40 ms between its headers and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class WebServer(uvicorn.Server):
    def __init__(self, app: FastAPI) -> None:
        # No access log: a URL may hold a sign-in link.
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            server_header=False,
            lifespan="off",
            ws="none",
            timeout_graceful_shutdown=5,
        )
        super().__init__(config)

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """The service stops its parts in its own order."""
        yield
