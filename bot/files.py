"""Reading and writing the files that users bring, however their editor saved them."""

import codecs
import os
import shutil
import unicodedata
from pathlib import Path
from uuid import uuid4

from bot.errors import UserError
from prompts import say

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
LEGACY_ENCODING = "Windows-1252"  # Assumed, since nothing in a file marks its code page.

# UTF-32 comes first because its mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}


def mistake(path: Path, cause: str, *, line: int | None = None, place: str | None = None) -> UserError:
    return UserError(say("files.mistake", file=path, line=line, place=place, cause=cause))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # A pipe has no size to ask for.
    except OSError as error:
        raise mistake(path, say("files.unreadable", reason=error.strerror)) from None
    if len(data) > MAX_BYTES:
        raise mistake(path, say("files.too_large", megabytes=MAX_MEGABYTES))
    return data


def decode(data: bytes, path: Path) -> str:
    """The text without a byte-order mark, with plain line feeds and composed accents."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise mistake(path, say("files.undecodable", encoding=encoding), line=line) from None
    if "\0" in text:
        raise mistake(path, say("files.not_text"))
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z.
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself by the zero byte beside each Latin letter.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    # Damaged UTF-8 must fail as UTF-8: Windows-1252 would accept it, and garble every accent.
    if data.isascii() or not data.decode("UTF-8", "ignore").isascii():
        return "UTF-8"
    return LEGACY_ENCODING


def write_whole(path: Path, data: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one as it was."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device must be written to, not replaced.
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise mistake(path, say("files.unwritable", reason=error.strerror)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{uuid4().hex}.draft")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
