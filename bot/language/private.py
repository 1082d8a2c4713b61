"""The words in a line that may name someone, and the line as it may be quoted."""

import re
from dataclasses import dataclass

from bot.language import words
from bot.language.tags import read_tag
from bot.language.tokens import Cursor, Token
from bot.ledger.identities import PHONE

HIDDEN = "[private]"
PRIVATE_KEYWORDS: dict[str, str] = {}  # Each spelling, with its command's keyword. Declarations fill it.

_JOINED = re.compile(r"([a-z]+)(?=[0-9])", re.I)
# Only a line's first tag is tried. Trying each would take time by the square of the line's length.
_DESCRIPTION = re.compile(r"^(?>.*?(?:[0-9]{3}|\b[a-z][0-9])).*?\b(description)\b", re.I | re.M)
# By its label or its punctuation. Bare digits may be a tag.
_PLAINLY_PHONE = re.compile(
    rf"\b(?:phone|ph|tel|cell|mobile|call|contact)(?: number| is)?[ :#.]*{PHONE.pattern}"
    r"|(?<!tag )(?<![\w-])(?:\+?1[ .-]?)?(?:\([0-9]{3}\) ?|[0-9]{3}[.-])[0-9]{3}[.-][0-9]{4}(?![\w-])",
    re.I,
)
# Ordinary words that lie one slip from a private keyword.
_NO_SLIP = words.bag(
    "same came game lame fame fine fined kind mind wind bind hind fund fond glue clue flue blur"
)
_OPENS_NAME = words.bag("name named name's")
_NOT_A_PATIENTS = words.bag(
    "my your our incident unit hospital facility street no without a nurse rn doctor contact"
)
_NOT_A_NAME = words.bag("of for on and or not unknown unk pending needed please yet tbd")
_LEADS_TO_NAME = words.bag("his her their the patient patient's pt pt's pts first last full with is")
_SURNAMES = words.bag("green black gray grey")  # Categories too.
_PARTICLES = words.bag("de del la le van von der den bin al da di")
_INJURIES = words.bag("head chest neck back arm leg left right broken open severe burn fx lac gsw with has")
_LONGEST_NAME = 4  # Words.


@dataclass(frozen=True, slots=True)
class PrivateLine:
    keyword: str
    misspelt: bool
    rest: str  # After the keyword.
    shown: str


def read_private(line: str) -> PrivateLine | None:
    """A line that opens with a private command's keyword, or with a slip for one."""
    cursor = Cursor(line)
    cursor.skip("drill")
    first = cursor.peek()
    joined = _JOINED.match(first.word)
    word = joined[1] if joined else first.word
    misspelt = word not in PRIVATE_KEYWORDS
    if misspelt and word in _NO_SLIP:
        return None
    near = [word] if not misspelt else words.nearest(word, set(PRIVATE_KEYWORDS.values()))
    if not near:
        return None
    end = first.start + len(word)
    rest = line[end:].lstrip(" :,")
    return PrivateLine(PRIVATE_KEYWORDS[near[0]], misspelt, rest, f"{line[:end]} {_public(rest)}".strip())


def _public(rest: str) -> str:
    """A tag or a list number tells one line from another, and names nobody."""
    cursor = Cursor(PHONE.sub("x", rest))
    cursor.skip("out", "in", "off")
    cursor.skip("tag", "patient", "pt")
    if cursor.peek().has_digit and cursor.peek(1).gap != "-":
        cursor.take()
    if cursor.words() in (["out"], ["in"], ["off"]):
        cursor.take()
    return " ".join(part for part in (cursor.since(0), HIDDEN if cursor else "") if part)


def cut_name(line: str, instead: str = "") -> tuple[str, str | None]:
    """Takes `name Placeholder Bravo` out of the middle of a line. Returns the rest, and the name.

    Failing that, it takes out `description tall, beard`, and returns it with its first word.
    """
    if "name" not in line.lower():
        return _cut_description(line, instead)
    tokens = Cursor(line).tokens
    for place, token in enumerate(tokens[1:], 1):
        if token.word not in _OPENS_NAME or tokens[place - 1].word in _NOT_A_PATIENTS:
            continue
        cursor = Cursor(line, tokens, place + 1)
        cursor.skip("is", "was")
        if name := _read_name(cursor):
            while place and tokens[place - 1].word in _LEADS_TO_NAME:
                place -= 1
            head, tail = line[: tokens[place].start], line[cursor.peek(-1).end :]
            return " ".join(f"{head}{instead}{tail}".split()).rstrip(" ,:"), name
    return _cut_description(line, instead)


def _cut_description(line: str, instead: str) -> tuple[str, str | None]:
    """Only after a tag, and as far as the next field of a patient line."""
    if not (opening := _DESCRIPTION.search(line)):
        return line, None
    start = opening.start(1)
    cursor = Cursor(line[start:], place=1)
    if cursor.peek().word in _NOT_A_NAME | {"?"}:
        return line, None
    while cursor and not _opens_field(cursor):
        cursor.take()
    if cursor.place == 1:
        return line, None
    rest = f"{line[:start]}{instead}{cursor.line[cursor.peek(-1).end :]}"
    return " ".join(rest.split()).rstrip(" ,:"), cursor.since(0)


def _opens_field(cursor: Cursor) -> bool:
    """Where it is unsure the description ends early: better that than a lost destination."""
    word = cursor.peek().word
    return word in ("to", "unit", "eta", "name") or (word in words.LABELS and cursor.peek(1).has_digit)


def cut_phone(line: str, instead: str = "") -> str:
    """A phone number in a patient line would stand among the injuries, and so in every notice."""
    cursor = Cursor(line)
    cursor.skip("drill")
    if not (cursor.skip("walkin") or cursor.skip_phrase("walk in")):
        led = cursor.skip("tag", "t", "fix")
        tag = read_tag(cursor) or ""
        word = cursor.peek().word
        if not tag or not (led or (len(tag) > 2 and (word in words.CATEGORIES or word in words.SEXES))):
            return line
    start = cursor.peek(-1).end
    rest = _PLAINLY_PHONE.sub(f" {instead}", line[start:])
    return line if rest == line[start:] else " ".join(f"{line[:start]}{rest}".split()).rstrip(" ,:")


def _read_name(cursor: Cursor) -> str:
    start = cursor.place
    if cursor.peek().word in _NOT_A_NAME:
        return ""
    while cursor.place - start < _LONGEST_NAME and _may_be_name(cursor.peek()):
        # `Bravo, Placeholder` is one name, with the surname first.
        if cursor.peek().after_pause and cursor.place - start > 1:
            break
        if cursor.place > start and _starts_injuries(cursor.tokens[start], cursor.peek()):
            break
        cursor.take()
    return cursor.since(start)


def _starts_injuries(first: Token, token: Token) -> bool:
    capitals_end = first.text.istitle() and token.text.islower() and token.word not in _PARTICLES
    return token.word in _INJURIES or (capitals_end and token.gap != "-")


def _may_be_name(token: Token) -> bool:
    word = token.word
    field = word in words.CATEGORIES or word in words.SEXES or word in words.LABELS or word in words.ARRIVED
    return word[:1].isalpha() and not token.has_digit and (not field or word in _SURNAMES)


def may_run_on(line: str) -> bool:
    """Whether a line could be more of a private one: words, a phone number, or a tag and then words."""
    cursor = Cursor(line)
    if PHONE.fullmatch(line):
        return True
    if read_tag(cursor):
        return _may_be_name(cursor.peek()) and cursor.peek().word not in words.HEDGES | _SURNAMES
    return not any(token.has_digit for token in cursor.tokens[:2])


def only_tag(text: str) -> str | None:
    """The tag, if the text holds nothing else."""
    cursor = Cursor(text)
    cursor.skip("tag", "patient", "pt")
    tag = read_tag(cursor)
    return None if cursor else tag
