"""From the command line's arguments to a running service."""

import asyncio
import gc
import logging
import signal
import socket
import sys
from pathlib import Path

from adapters.channels.settings import Settings
from adapters.service.logs import start_logging
from adapters.service.region_file import RegionFile
from adapters.service.service import Service
from adapters.service.web import claim_port
from bot.errors import UserError
from prompts import say
from storage import StorageError, Store

log = logging.getLogger(__name__)

# The ledger is many small objects that never die. At Python's own 700, it is searched over and over.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 10_000


def start(region_path: Path, db: str, host: str, port: int) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # Until the service is up and handles it.
    # Whatever can be wrong is found before a database is created.
    region_file = RegionFile(region_path)
    settings = Settings()
    with claim_port(host, port) as listener, Store.open(db) as store:
        if not store.durable:
            raise UserError(say("operator.serve_in_memory"))
        start_logging(settings.secrets())
        try:
            asyncio.run(_run(region_file, store, settings, listener))
        except (UserError, StorageError):
            raise
        except Exception:
            log.critical("The service failed", exc_info=True)  # Python's own traceback could quote a message.
            sys.exit(1)


async def _run(region_file: RegionFile, store: Store, settings: Settings, listener: socket.socket) -> None:
    gc.disable()  # Loading the SDKs and the ledger leaves next to no garbage.
    service = Service(region_file, store, settings)
    gc.freeze()  # Or each full collection would walk them all, while webhooks wait.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.enable()
    await service.run(listener)
