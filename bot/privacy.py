"""Keeping names out of whatever is quoted or passed on, and off the channels that may not carry them."""

import re
from datetime import timedelta

from bot.language import numbers, words
from bot.language.private import HIDDEN, cut_name, cut_phone, may_run_on, read_private
from bot.ledger.identities import PHONE, Identities, phone_key
from bot.messages import Address, Incoming
from bot.region.model import Person
from bot.turn import Turn

# Not the radio or a call, which others hear.
_PRIVATE_CHANNELS = frozenset({"sms", "slack", "console"})
_GUARDED_FOR = timedelta(hours=72)  # After the close, while hospitals may still write about a patient.
_WORD = re.compile(r"[^\W\d_]+")
_NUMBER_NEXT = re.compile(rf" (?:[0-9]|(?:{'|'.join(numbers.DIGITS)})\b)", re.I)
# `8003 is Placeholder Bravo`
_INTRODUCTION = re.compile(r"(?<=[0-9]{3} is )[A-Z][a-z'-]+(?: [A-Z][a-z'-]+)+")
# Someone may be called Burns or Will, but `we will take no more burns` must reach base whole.
_ORDINARY = (
    words.bag(
        "will may can do an he so no not the and of in on is are we our all unknown baby infant child jr "
        "sr mr mrs ms dr st de la van day long short young old little small strong best good low high "
        "north south east west burns burn power bed beds ward wards blood bone head hand foot back chest "
        "hart heart case call page bell field street lane road bridge park hall house hill wood water "
        "waters rush nurse doctor price cross mark max white brown blue more full open close early free "
        "hope march april june injury injuries trauma wound pain yet given with for has his her from "
        "maybe possibly"
    )
    | words.CATEGORIES.keys()
    | words.SEXES.keys()
    | words.LABELS
    | numbers.DIGITS.keys()
)


def private_route(turn: Turn, person: Person, message: Incoming) -> tuple[Address, ...]:
    """The sender's addresses that may carry a name, beginning with the one that they wrote from."""
    channels = _PRIVATE_CHANNELS | ({"telegram"} if turn.region.names_on_telegram else set())
    addresses = dict.fromkeys((message.sender if message.group else message.chat, *turn.roster.route(person)))
    return tuple(a for a in addresses if a.channel in channels and not turn.roster.room_at(a))


def quotable(turn: Turn, line: str) -> str:
    private = read_private(line)
    return private.shown if private else without_names(turn, line, prose=True)


def quotable_lines(turn: Turn, lines: list[str]) -> dict[str, str]:
    """Each line of one message, with the form in which it may be quoted."""
    shown, after_private = {}, False
    for line in lines:
        private = read_private(line) is not None
        shown[line] = HIDDEN if after_private and not private and may_run_on(line) else quotable(turn, line)
        after_private |= private
    return shown


def without_names(turn: Turn, text: str, *, prose: bool) -> str:
    """Hides a name that is announced as one, and the names and phone numbers that are on record.

    One word of a name is enough in `prose`. In a command it takes two, since `Bravo` may be part of a tag.
    """
    instead = HIDDEN if prose else ""
    text = cut_phone(cut_name(text, instead)[0], instead)
    text = _INTRODUCTION.sub(lambda match: match[0] if _all_ordinary(match[0]) else HIDDEN, text)
    for incident in turn.ledger.incidents.values():
        known = incident.identities
        if incident.closed_at and turn.now - incident.closed_at > _GUARDED_FOR:
            continue
        if known.phones:
            text = _without_phones(text, known)
        if known.name_words:
            text = _without_known(turn, text, known, prose)
    return text


def _all_ordinary(text: str) -> bool:
    return all(word in _ORDINARY or word in words.ARRIVED for word in text.lower().split())


def _without_phones(text: str, known: Identities) -> str:
    return PHONE.sub(lambda phone: HIDDEN if phone_key(phone[0]) in known.phones else phone[0], text)


def _without_known(turn: Turn, text: str, known: Identities, prose: bool) -> str:
    found = list(_WORD.finditer(text))
    said = ["", *(match[0].casefold() for match in found), ""]
    for place in reversed(range(len(found))):
        before, word, after = said[place : place + 3]
        if word not in known.name_words:
            continue
        partners = known.name_words[word] & {before, after}
        distinctive = {word, *partners} - _ORDINARY
        spells_tag = word in numbers.LETTERS and _NUMBER_NEXT.match(text, found[place].end())
        enough = partners or (prose and len(word) > 2 and not spells_tag)
        if enough and distinctive and not distinctive <= _places(turn):
            text = f"{text[: found[place].start()]}{HIDDEN}{text[found[place].end() :]}"
    hidden = re.escape(HIDDEN)
    return re.sub(rf"{hidden}(?:[ ,'-]+{hidden})+", HIDDEN, text)


def _places(turn: Turn) -> set[str]:
    """A patient called Rice or Paula must not blot out Rice Ave or Santa Paula."""
    names = [f"{incident.name} {incident.details}" for incident in turn.ledger.open.values()]
    for hospital in turn.directory().hospitals.values():
        names += [hospital.code, hospital.name, *hospital.aliases]
    return set(_WORD.findall(" ".join(names).casefold()))
