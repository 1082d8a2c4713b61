"""Fits letters to a channel: short ones are joined and a long one is split, and no word is lost."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from functools import cache

from bot.channel import Parcel
from bot.courier import air, gsm
from bot.courier.letter import Letter, write_reference
from bot.courier.limits import SMS, limits_of, size_of
from bot.messages import RADIO, Address, Outgoing
from prompts import say

_BETWEEN = "\n\n"
_ROOM_FOR_LABEL = 20


@dataclass(frozen=True, slots=True)
class Package:
    parcel: Parcel
    letters: tuple[Letter, ...]
    last_part: bool = True


def pack(address: Address, candidates: Iterable[tuple[Letter, int]]) -> Package:
    """Takes the first letter, or its next part, and as many after it as fit. Each comes with its leg."""
    channel = address.channel
    limits = limits_of(channel)
    candidates = iter(candidates)
    first, leg = next(candidates)
    _aim(first, leg)
    if channel == RADIO:
        return _for_radio(address, first)
    text = _text(first.outgoing, channel)
    thread = _thread(first, leg)

    if first.outgoing.packet and limits.carries_files:
        reference = write_reference([first.stamp], part=None)
        return Package(Parcel(reference, address, text, packet=first.outgoing.packet), (first,))

    if size_of(text, channel) > limits.size:
        parts = split(text, channel)
        last = first.parts_sent == len(parts) - 1
        reference = write_reference([first.stamp], part=first.parts_sent + 1)
        buttons = first.outgoing.buttons if last and channel != SMS else ()
        return Package(
            Parcel(reference, address, parts[first.parts_sent], None, buttons, thread), (first,), last
        )

    if _laid_out(first.outgoing, channel):
        sheet = first.outgoing.sheet
        if sheet and size_of("".join(astuple(sheet)), channel) > limits.size:
            sheet = None
        reference = write_reference([first.stamp], part=None)
        return Package(Parcel(reference, address, text, sheet, first.outgoing.buttons, thread), (first,))

    letters = [first]
    for letter, leg in candidates if limits.merges else ():
        joined = text + _BETWEEN + _text(letter.outgoing, channel)
        if (
            size_of(joined, channel) > limits.size
            or _laid_out(letter.outgoing, channel)
            or _thread(letter, leg) != thread
            or _is_drill(letter.outgoing.text) != _is_drill(text)  # Its first word speaks for a whole text.
        ):
            break
        _aim(letter, leg)
        letters.append(letter)
        text = joined
    reference = write_reference([letter.stamp for letter in letters], part=None)
    return Package(Parcel(reference, address, text, thread=thread), tuple(letters))


def split(text: str, channel: str) -> list[str]:
    """Breaks between lines where it can, then between sentences or words, so that a tag stays whole."""
    room = limits_of(channel).size - _ROOM_FOR_LABEL
    mark = _drill_mark() if _is_drill(text) else ""
    pieces = []
    while size_of(text, channel) > room:
        end = room
        while (excess := size_of(text[:end], channel) - room) > 0:
            end -= (excess + 1) // 2
        breaks = (text.rfind(gap, room // 4, end) + len(gap) for gap in ("\n", ". ", "; ", " "))
        end = next((place for place in breaks if place > room // 4), end)
        pieces.append(text[:end].rstrip())
        text = text[end:]
    pieces.append(text)
    return [
        say("courier.part", text=piece, number=number, count=len(pieces), mark=mark)
        for number, piece in enumerate(pieces, 1)
    ]


def _for_radio(address: Address, letter: Letter) -> Package:
    parts, place = air.messages(letter.outgoing.on_air or "", _drill_mark()), letter.parts_sent
    reference = write_reference([letter.stamp], part=place + 1)
    return Package(Parcel(reference, address, parts[place]), (letter,), place == len(parts) - 1)


def _aim(letter: Letter, leg: int) -> None:
    if letter.leg != leg:
        letter.leg, letter.parts_sent = leg, 0


def _text(outgoing: Outgoing, channel: str) -> str:
    return gsm.to_gsm(outgoing.text) if channel == SMS else outgoing.text


def _thread(letter: Letter, leg: int) -> str | None:
    return letter.outgoing.thread if leg == 0 else None


def _laid_out(outgoing: Outgoing, channel: str) -> bool:
    return channel != SMS and bool(outgoing.sheet or outgoing.buttons)


def _is_drill(text: str) -> bool:
    return text.startswith(_drill_mark())


@cache
def _drill_mark() -> str:
    return say("turn.marked", drill=True, name=None, text="")
