"""One JSON object a line, with nothing in it that identifies a person or opens an account."""

import json
import logging
import re
import sys
import traceback
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import PurePath

from bot.channel import SendError
from storage import StorageError

_OURS = ("adapters", "bot", "storage")
_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime"}
_PHONE = re.compile(r"(?:\+|%2B)?\d{6,}(\d{4})|(?:\(\d{3}\) ?|\b\d{3}[ .-])\d{3}[ .-](\d{4})\b")


class JsonFormatter(logging.Formatter):
    """Names cannot be found by pattern, so text that we did not write is left out altogether.

    The SDKs log whole requests, and any exception may quote the message that caused it. Where each happened
    is logged instead, and the message itself is in the inbox.
    """

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__()
        self._secrets = sorted(filter(None, secrets), key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
        }
        if record.name.partition(".")[0] in _OURS:
            line["event"] = self._redact(record.getMessage())
            line |= {
                name: self._plain(value) for name, value in vars(record).items() if name not in _STANDARD
            }
        else:
            line["event"] = f"Library message at {record.filename}:{record.lineno} in {record.funcName}"
        if record.exc_info and record.exc_info[1]:
            line["errors"] = self._errors(record.exc_info[1])
        return json.dumps(line)

    def _errors(self, error: BaseException | None) -> list[dict[str, object]]:
        """The exception and its causes."""
        errors: list[dict[str, object]] = []
        while error is not None and len(errors) < 5:
            described: dict[str, object] = {"type": type(error).__name__}
            if isinstance(error, SendError | StorageError):  # Their texts are written to be shown.
                described["text"] = self._redact(str(error))
            errors.append(described | {"stack": _stack(error)})
            if isinstance(error, BaseExceptionGroup):
                error = error.exceptions[0]
            else:
                error = error.__cause__ or error.__context__
        return errors

    def _plain(self, value: object) -> object:
        return value if isinstance(value, bool | int | float | None) else self._redact(str(value))

    def _redact(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[secret]")
        return _PHONE.sub(lambda found: f"***{found[1] or found[2]}", text)


def _stack(error: BaseException) -> list[str]:
    frames = list(traceback.walk_tb(error.__traceback__))[-12:]
    return [
        f"{'/'.join(PurePath(frame.f_code.co_filename).parts[-2:])}:{line} in {frame.f_code.co_name}"
        for frame, line in frames
    ]


def start_logging(secrets: Iterable[str], level: int = logging.INFO) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter(secrets))
    logging.basicConfig(level=max(level, logging.WARNING), handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.raiseExceptions = False  # On a full disk, logging's own complaint would print the raw record.
    for name in _OURS:
        logging.getLogger(name).setLevel(level)
    logging.getLogger("apscheduler").setLevel(logging.ERROR)  # It warns whenever a tick waits for the last.
