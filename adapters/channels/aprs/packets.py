"""APRS messages and acknowledgements, to and from AX.25 frames. Sent strictly, and read with latitude."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import ax25  # type: ignore[import-untyped]

_SOFTWARE = "APZMCI"  # APZ is the range for programs without a registered name.
_STAY_OFF_THE_INTERNET = "RFONLY"  # A request to gateways, at the end of the path.
_NO_LAYER_3 = 0xF0

_MESSAGE = re.compile(r":(?P<to>[ -9;-~]{9}):(?P<body>.*)", re.S)
_ID = r"(?P<id>[A-Za-z0-9]{1,5})(?P<reply_ack>\}[A-Za-z0-9]{0,5})?"
_VERDICT = re.compile(rf"(?P<word>ack|rej){_ID}")
_NUMBERED = re.compile(rf"(?P<text>.*)\{{{_ID}", re.S)
_SENDABLE = re.compile(r"(?!(?i:ack|rej))[ -z}]{1,67}")  # Some stations would take "Ack..." for an ack.


@dataclass(frozen=True, slots=True)
class Message:
    source: str
    to: str
    text: str
    id: str | None = None
    reply_ack: str = ""  # In `{MM}AA`, the `}AA`: it acknowledges our message AA.


@dataclass(frozen=True, slots=True)
class Verdict:
    source: str
    to: str
    id: str
    accepted: bool


def read(frame: bytes) -> Message | Verdict | None:
    """None for all else, including third-party packets, which mostly come from the internet."""
    try:
        packet = ax25.Frame.unpack(frame)
    except (LookupError, TypeError, ValueError):
        return None
    if packet.control.frame_type is not ax25.FrameType.UI or packet.pid != _NO_LAYER_3:
        return None
    if not (envelope := _MESSAGE.fullmatch(bytes(packet.data or b"").decode(errors="replace"))):
        return None
    source, to = str(packet.src), station(envelope["to"])
    body = envelope["body"].rstrip("\r\n\0 ")
    if verdict := _VERDICT.fullmatch(body):
        return Verdict(source, to, verdict["id"], accepted=verdict["word"] == "ack")
    if numbered := _NUMBERED.fullmatch(body):
        return Message(source, to, numbered["text"], numbered["id"], numbered["reply_ack"] or "")
    return Message(source, to, body)


def station(written: str) -> str:
    return written.strip().upper().removesuffix("-0")


def can_carry(text: str) -> bool:
    return _SENDABLE.fullmatch(text) is not None


def write(message: Message, path: Sequence[str]) -> bytes:
    return _frame(message.source, path, f":{message.to:9}:{message.text}{{{message.id}")


def acknowledge(message: Message, path: Sequence[str]) -> bytes:
    return _frame(message.to, path, f":{message.source:9}:ack{message.id}{message.reply_ack}")


def _frame(source: str, path: Sequence[str], payload: str) -> bytes:
    destination = ax25.Address(_SOFTWARE)
    destination.command_response = True
    via = [ax25.Address(hop, repeater=True) for hop in (*path, _STAY_OFF_THE_INTERNET)]
    control = ax25.Control(ax25.FrameType.UI)
    return bytes(ax25.Frame(destination, source, via, control, _NO_LAYER_3, payload.encode("ascii")).pack())
