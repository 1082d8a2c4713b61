"""A sentence that confirms an arrival. A question, a denial or a forecast never does."""

from collections.abc import Callable
from dataclasses import dataclass, field

from bot.language import words
from bot.language.hospitals import Directory
from bot.language.numbers import Clock, read_clock
from bot.language.tags import looks_like_unit, read_tag, read_unit
from bot.language.tokens import Cursor
from bot.language.words import bag

_FILLERS = (
    bag(
        "patient patients pt pts tag tags tagged has have just is are we we've i now and & + both all the "
        "safely safe with us our er ed in ok okay yes yep copy confirm confirmed confirming also too your "
        "number"
    )
    | words.COURTESY
)
_DOUBTS = bag(
    "? not no never yet still nothing none nobody neither nor n't hasnt havent isnt arent didnt wont cant "
    "waiting awaiting when where whether if will would should might may maybe think expect expecting "
    "expected almost nearly soon shortly eta due coming arriving before until once unless about supposed "
    "cancel wrong ignore mistake without missing late scene empty elsewhere except"
)
_ASKING = bag("has have is are did was were any can do does")
_CAME = ("got here", "made it", "showed up", "rolled in")
# What may follow an arrival in the same breath and leave it certain: a place in the hospital, or a condition.
_SEQUELS = bag(
    "bed bay room rm trauma triage hall hallway door resus ct or surgery icu cardiac arrest stable "
    "unstable critical alive awake intubated unconscious doa dead deceased admitted walking"
)
_CONDITIONS = ("no pulse", "not breathing", "still unconscious", "still bleeding")


@dataclass
class Arrival:
    names: list[str] = field(default_factory=list)  # Tags, or units that look like them.
    units: list[str] = field(default_factory=list)
    carriers: list[str] = field(default_factory=list)  # As in `4821 arrived by M12`.
    hospitals: list[str] = field(default_factory=list)
    unknown_hospital: str = ""
    at: Clock | None = None
    confirmed: bool = False  # It has a word such as `arrived`.
    possessive: bool = False  # Only `we have`, which a crew says of a patient whom it has just loaded.
    doubtful: bool = False
    unsure: bool = False  # Words follow that may limit or put off the arrival.
    remark: str = ""


def read_arrival(cursor: Cursor, directory: Directory, knows: Callable[[str], bool]) -> Arrival:
    """Read clause by clause. The first that is not wholly about arriving starts the remark."""
    arrival = Arrival()
    clauses = _clauses(cursor)
    for number, clause in enumerate(clauses):
        doubtful = _doubtful(clause, first=number == 0)
        if arrival.confirmed and (arrival.names or arrival.units):
            later = clauses[number : number + 2]
            if doubtful or not _continues(clause.fork(), directory, knows) or _shares_denial(later):
                arrival.doubtful = _retracts(clause)
                arrival.remark = clause.rest()
                break
        arrival.doubtful |= doubtful
        _read_clause(clause, arrival, directory, knows)
        if clause:
            arrival.remark = clause.rest()
            arrival.unsure = not _is_sequel(clause)
            arrival.doubtful |= not arrival.confirmed and any(map(_doubtful, clauses[number:]))
            break
    if not arrival.names and not arrival.units:
        arrival.units = arrival.carriers  # `patients from M12 arrived`
    return arrival


def _is_sequel(rest: Cursor) -> bool:
    rest.skip_all(_FILLERS | {"at", "to", "going"})
    return rest.peek().word in _SEQUELS or "ago" in rest.words()[:4]


def _clauses(cursor: Cursor) -> list[Cursor]:
    starts = [
        place
        for place, token in enumerate(cursor.tokens)
        if place == cursor.place or (place > cursor.place and _opens_clause(cursor, place))
    ]
    ends = [*starts[1:], len(cursor.tokens)]
    return [Cursor(cursor.line, cursor.tokens[start:end]) for start, end in zip(starts, ends, strict=False)]


def _opens_clause(cursor: Cursor, place: int) -> bool:
    token, before = cursor.tokens[place], cursor.tokens[place - 1]
    if token.gap == "." and before.is_number:
        return False
    return token.word == "but" or (token.after_pause and before.word != "st" and token.word != "?")


def _doubtful(clause: Cursor, *, first: bool = False) -> bool:
    text = " ".join(clause.words())
    for phrase in _CONDITIONS:
        text = text.replace(phrase, "")
    asking = first and clause.peek().word in _ASKING
    return asking or any(word in _DOUBTS or word.endswith("n't") for word in text.split())


def _retracts(clause: Cursor) -> bool:
    """`4821 here, I think` and `arrived 4821, no wait`: a doubt with nothing else to be about."""
    said = set(clause.words()) - _FILLERS
    if clause.peek().word == "except" or clause.words()[:2] == ["but", "only"]:
        return True
    return bool(said) and said <= _DOUBTS | {"wait", "sorry", "sure", "actually", "right", "but"}


def _shares_denial(clauses: list[Cursor]) -> bool:
    """In `4821 here, 4822, 4823 not yet` the middle tag may belong to either side."""
    bare = not words.ARRIVED & set(clauses[0].words())
    return (
        bare
        and len(clauses) > 1
        and _doubtful(clauses[1])
        and not words.ARRIVED & set(clauses[1].words()[:1])
    )


def _continues(clause: Cursor, directory: Directory, knows: Callable[[str], bool]) -> bool:
    more = Arrival()
    _read_clause(clause, more, directory, knows)
    return not clause or (more.confirmed and bool(more.names) and _is_sequel(clause))


def _read_clause(
    cursor: Cursor, arrival: Arrival, directory: Directory, knows: Callable[[str], bool]
) -> None:
    """Stops at the first word that it does not know, with any small words before that left unread."""
    understood = cursor.place
    while cursor:
        if cursor.skip(*words.ARRIVED) or cursor.skip_phrase(*_CAME):
            arrival.confirmed, arrival.possessive = True, False
            if arrival.names and not knows(cursor.peek().word.upper()) and (clock := read_clock(cursor)):
                arrival.at = clock  # `4821 arrived 1405`
        elif not arrival.confirmed and cursor.skip_phrase("we have"):
            arrival.confirmed = arrival.possessive = True
        elif not (_read_place(cursor, arrival, directory) or _read_name(cursor, arrival, knows)):
            if cursor.skip(*_FILLERS):
                continue
            cursor.place = understood
            return
        understood = cursor.place


def _read_place(cursor: Cursor, arrival: Arrival, directory: Directory) -> bool:
    ahead = cursor.fork()
    labelled = ahead.skip("at", "@", "to")
    if labelled and (clock := read_clock(ahead)):
        arrival.at = clock
    elif (labelled or directory.code(ahead.peek().word)) and (codes := directory.read(ahead)):
        arrival.hospitals += [code for code in codes if code not in arrival.hospitals]
    elif labelled and ahead.peek().word not in _FILLERS | {"hospital", "facility", "destination"}:
        arrival.unknown_hospital = ahead.rest()
        return False
    elif labelled:
        ahead.skip_all(("the", "our", "hospital", "facility", "destination"))
    else:
        return False
    cursor.place = ahead.place
    return True


def _read_name(cursor: Cursor, arrival: Arrival, knows: Callable[[str], bool]) -> bool:
    ahead = cursor.fork()
    carried = ahead.skip("by", "via", "on", "from")
    labelled = ahead.skip("unit")
    said_as_unit = ahead.peek().word in words.UNIT_KINDS | {"m", "mike"} and not _describes(ahead, arrival)
    if (labelled or carried or said_as_unit) and (unit := read_unit(ahead, numbered=not labelled)):
        if carried and not looks_like_unit(unit):
            return False
        (arrival.carriers if carried else arrival.units).append(unit)
    elif not carried and not labelled and (tag := read_tag(ahead)) and _is_name(tag, arrival, knows):
        arrival.names.append(tag)
    else:
        return False
    cursor.place = ahead.place
    return True


def _describes(cursor: Cursor, arrival: Arrival) -> bool:
    return bool(arrival.names) and cursor.peek().word in ("m", "mike")  # `4899 M 40`


def _is_name(tag: str, arrival: Arrival, knows: Callable[[str], bool]) -> bool:
    """Short numbers are ages, beds and minutes far more often than tags that nobody has entered."""
    if knows(tag):
        return (
            len(tag) > 2 or not tag.isdigit() or not arrival.names or all(len(n) < 3 for n in arrival.names)
        )
    if arrival.names:
        return sum(char.isdigit() for char in tag) >= 3
    return len(tag) >= 3 or not tag.isdigit()
