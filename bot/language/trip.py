"""Where the patient is going, with whom and when. Each reader returns whether it took any words."""

import re

from bot.language import words
from bot.language.draft import Draft
from bot.language.fields import Fields
from bot.language.numbers import read_clock, read_number, read_spoken_number
from bot.language.person import OLDEST, is_free
from bot.language.tags import looks_like_unit, read_unit
from bot.language.tokens import Cursor
from bot.language.words import bag
from bot.ledger.patients import Sex
from bot.ledger.questions import Matter

LONGEST_TRIP = 360  # Minutes.
_LONGEST_NAME = 4  # Words of a hospital that nobody knows.
_GOING = bag(
    "going go goes heading headed enroute transport transported transporting tx send sent sending taking "
    "taken departing departed leaving off"
)
_AIR = bag("air helo helicopter chopper")
# After these a hospital or a unit is only spoken of: refused VCMC, waiting for M14, hit by bus 12.
_MENTIONS = bag(
    "refused refuses refusing avoid want wants wanted prefers prefer requests requesting went been was "
    "admitted to for need needs awaiting waiting hit struck found treated extricated seen over"
)
_PLACES = bag("east west north south campus center clinic dialysis urgent rehab annex")
_TO = ("to", "dest", "destination", "hospital", "for", ">", "→")
_OPENS_DESTINATION = frozenset({*_GOING, "en", "on", *_TO})
_ROUGHLY = ("about", "approx", "around", "is", "of", "in", "~")


def read_destination(draft: Draft) -> bool:
    cursor, directory = draft.cursor, draft.context.directory
    if cursor.peek().word not in _OPENS_DESTINATION:
        return False
    denied = _is_mention(draft) or (cursor.peek(-1).word in words.HEDGES and not cursor.peek().after_pause)
    if not cursor.skip(*_GOING):
        cursor.skip_phrase("en route", "on the way")
    if not cursor.skip(*_TO):
        return False
    labelled = cursor.peek(-1).word
    cursor.skip("the")
    if codes := directory.read(cursor):
        return _say_hospital(draft, codes, unsure=denied)
    return labelled not in ("hospital", "for", ">") and _unknown_destination(draft)


def _is_mention(draft: Draft) -> bool:
    return draft.among_injuries and draft.cursor.tokens[draft.start - 1].word in _MENTIONS


def _names_another_place(draft: Draft) -> bool:
    """`St Johns Camarillo` is not St Johns."""
    cursor = draft.cursor
    if draft.context.directory.code(cursor.peek(-1).word) or not is_free(cursor, draft):
        return False
    capitalised = cursor.peek().text.istitle() and cursor.peek(-1).text[0].isupper()
    return capitalised or cursor.peek().word in _PLACES


def _say_hospital(draft: Draft, codes: list[str], *, unsure: bool) -> bool:
    cursor = draft.cursor
    ahead = cursor.fork()
    ahead.skip("or", "and")
    if others := draft.context.directory.read(ahead):
        codes, cursor.place = [*codes, *(code for code in others if code not in codes)], ahead.place
    if elsewhere := _names_another_place(draft):
        cursor.take()
    if cursor.skip("?", "maybe") or unsure or elsewhere or len(codes) > 1:
        mentioned = _is_mention(draft)
        draft.doubt(Matter.HOSPITAL, *(Fields(hospital=code) for code in codes))
        return draft.keep() if mentioned else True
    return draft.say("hospital", codes[0])


def _unknown_destination(draft: Draft) -> bool:
    cursor, first = draft.cursor, draft.cursor.place
    names: list[str] = []
    while cursor and len(names) < _LONGEST_NAME and not _trip_follows(cursor):
        if names and not is_free(cursor, draft):
            break
        cursor.take()
        names.append(cursor.since(first))
    for length in range(len(names), 0, -1):
        if near := draft.context.directory.near(names[length - 1]):
            cursor.place = first + length
            return draft.doubt(Matter.HOSPITAL, *(Fields(hospital=code) for code in near))
    if not draft.among_injuries:
        return draft.doubt(Matter.HOSPITAL)
    if names and _trip_follows(cursor) and not draft.has("hospital") and not _named_later(draft):
        return draft.doubt(Matter.HOSPITAL) and draft.keep()  # It may be a wound or a hospital: lose neither.
    return False


def _trip_follows(cursor: Cursor) -> bool:
    word = cursor.peek().word
    if word in ("by", "via"):
        return read_unit(cursor.fork(1)) is not None
    return word in ("unit", "eta", "medic") or re.fullmatch(r"(m|eta|unit)[0-9]+", word) is not None


def _named_later(draft: Draft) -> bool:
    ahead = draft.cursor.fork()
    return any(ahead.take().word == "to" and draft.context.directory.read(ahead.fork()) for _ in range(12))


def read_bare_hospital(draft: Draft) -> bool:
    """Without `to`, a code is a destination. A name, or a near miss with a unit after it, is asked about."""
    cursor, directory = draft.cursor, draft.context.directory
    word, before = cursor.peek().word, cursor.peek(-1).word
    if before in ("from", "at", "of") and draft.among_injuries:
        return False
    if directory.code(word):
        return _say_hospital(
            draft, directory.read(cursor), unsure=before in words.HEDGES or _is_mention(draft)
        )
    codes = directory.read(cursor)
    if not codes and 2 < len(word) < 6 and word.isalpha() and _trip_follows(cursor.fork(1)):
        codes = directory.near(cursor.take().word)
    if not codes or draft.has("hospital"):
        return False
    return draft.doubt(Matter.HOSPITAL, *(Fields(hospital=code) for code in codes))


def read_carrier(draft: Draft) -> bool:
    cursor = draft.cursor
    if cursor.skip("unit"):
        unit = read_unit(cursor, numbered=False)
        if unit:
            return _say_unit(draft, unit)
        return not (draft.among_injuries or is_free(cursor, draft)) and draft.doubt(Matter.UNIT)
    led = cursor.peek(-1).word if cursor.skip("by", "via", "with", "in", "on") else ""
    if led and cursor.skip("unit"):
        unit = read_unit(cursor, numbered=False)
        return unit is not None and draft.say("unit", unit)
    first, ahead = cursor.peek().word, cursor.fork()
    unit = read_unit(ahead)
    if unit and _is_unit(draft, unit, first, led, ahead):
        cursor.place = ahead.place
        return _say_unit(draft, unit)
    if cursor.skip(*_AIR) and (led in ("by", "via") or not (draft.among_injuries or is_free(cursor, draft))):
        return draft.say("air", True)
    return False


def _say_unit(draft: Draft, unit: str) -> bool:
    """A unit makes a departure, so one that is only spoken of stays among the words."""
    return draft.keep() if _is_mention(draft) else draft.say("unit", unit)


def _is_unit(draft: Draft, unit: str, first: str, led: str, after: Cursor) -> bool:
    """Injuries have numbers too: hit by 2 cars, fracture of C5."""
    if first in ("medic", "med") or first.startswith("medic"):
        return True
    known = draft.context.knows_unit(unit)
    if led in ("by", "via"):
        medic = re.fullmatch(r"M[0-9]+", unit) is not None
        return known or medic or first in words.UNIT_KINDS or not (draft.among_injuries or draft.has("unit"))
    if re.fullmatch(r"M[0-9]+", unit) and not led:
        return first == "mike" and draft.described  # A bare M12 has a reader of its own.
    if not looks_like_unit(unit) or first[0] == "f" or first in words.CATEGORIES or first in words.SEXES:
        return False
    one_word = after.place - draft.cursor.place == 1 or first in words.UNIT_KINDS
    if known:
        return one_word and not draft.among_injuries
    placed = draft.previous == "hospital" or draft.only_moving
    return one_word and placed and not draft.has("unit") and not is_free(after, draft)


def read_m12(draft: Draft) -> bool:
    """A bare `M12` is a unit, or a male of 12."""
    cursor = draft.cursor
    if cursor.peek().word == "m" and cursor.peek(1).gap == "-" and (draft.described or draft.only_moving):
        cursor.take()
        match = re.fullmatch(r"([0-9]+)", cursor.take().word)
    else:
        match = re.fullmatch(r"m([0-9]{1,4})", cursor.take().word)
    if not match:
        return False
    unit, age, known = f"M{match[1]}", int(match[1]), draft.context.patient
    as_patient = Fields(sex=Sex.MALE, age=age)
    if (draft.has("age") and (draft.has_sex or draft.bare_ms)) or draft.only_moving or _is_mention(draft):
        return _say_unit(draft, unit)
    after_hospital = draft.previous == "hospital"
    on_record = (
        known and known.sex and known.age is not None and not draft.has("sex") and not draft.has("age")
    )
    if known and on_record and (known.sex, known.age) == (Sex.MALE, age):
        return draft.say("sex", Sex.MALE) and draft.say("age", age)
    if on_record and after_hospital:
        return draft.say("unit", unit)
    ambiguous = after_hospital or draft.context.knows_unit(unit) or draft.has("age") or draft.has_sex
    if ambiguous or age > OLDEST or (on_record and not draft.has_category):
        return draft.doubt(Matter.UNIT, Fields(unit=unit), *([as_patient] if age <= OLDEST else []))
    return draft.say("sex", Sex.MALE) and draft.say("age", age)


def read_eta(draft: Draft) -> bool:
    cursor = draft.cursor
    if not cursor.skip("eta"):
        minutes = _minutes(cursor)
        marked = cursor.peek(-1).word.lstrip("0123456789") in words.MINUTES
        return (
            minutes is not None and marked and cursor.skip("out", "away", "eta") and draft.say("eta", minutes)
        )
    cursor.skip(*_ROUGHLY)
    if clock := read_clock(cursor):
        return draft.say("eta", clock)
    minutes = _minutes(cursor)
    unclear = minutes is None and cursor.peek().has_digit
    while cursor.peek().has_digit and (unclear or cursor.peek().gap in ("-", ":", ".")):
        cursor.take()
        cursor.skip(*words.MINUTES)
        minutes, unclear = None, False
    cursor.skip("out", "away")
    return draft.doubt(Matter.ETA) if minutes is None or minutes > LONGEST_TRIP else draft.say("eta", minutes)


def _minutes(cursor: Cursor) -> int | None:
    if match := re.fullmatch(r"([0-9]{1,4})(m|min|mins|h|hr|hrs)", cursor.peek().word):
        cursor.take()
        return int(match[1]) * (60 if match[2][0] == "h" else 1)
    number = read_spoken_number(cursor)
    if number is not None and cursor.skip("hour", "hours", "hr", "hrs"):
        return number * 60
    if number is not None:
        cursor.skip(*words.MINUTES)
    return number


def read_departure(draft: Draft) -> bool:
    cursor = draft.cursor
    left = cursor.skip("left", "departed")
    if not cursor.skip("at", "@") or (draft.among_injuries and not left):
        return False  # A tourniquet at 14:02 is no departure.
    if clock := read_clock(cursor):
        return draft.say("departed_at", clock)
    if cursor.peek().is_number and cursor.peek(1).gap == ":":
        cursor.place += 2
        return draft.doubt(Matter.DEPARTURE)
    return False


def read_step(draft: Draft) -> bool:
    cursor = draft.cursor
    cursor.skip("trauma")
    step = read_number(cursor) if cursor.skip("step") else None
    if step is None:
        return False
    return draft.say("step", step) if 1 <= step <= 4 else draft.doubt(Matter.STEP)
