"""The findings in a `triage` line: `rr 34`, `cant walk, no radial pulse`, `walk no pulse yes`."""

import re
from dataclasses import dataclass, field

from bot.language.numbers import read_number
from bot.language.tokens import Cursor
from bot.triage.findings import Findings, Method, Sign, Span

_METHODS = {
    Method.JUMPSTART: r"jump ?start|child|kid|peds?|pa?ediatric|infant|baby|toddler",
    Method.SALT: r"salt",
    Method.START: r"start|adult",
}
_BREATHING = r"(?:breath(?:ing|es|e|s)?|resps?|respirations?)"
_APNEIC = r"apno?e(?:a|ic)"
_ONCE = r"(?:(?:again|only|now|even) )*(?:after|once|with|when|on|despite) (?:the |5 |opening |opened )*"
_AIRWAY = (
    r"(?:airway(?: is)?(?: open(?:ed|ing)?| reposition\w*)?|reposition\w*|jaw thrust|head tilt"
    r"|life ?saving(?: steps| interventions)?|lsi)"
)
_OPENED = r"(?:airway (?:opened|repositioned)|(?:opened|repositioned) (?:the )?airway) (?:, |and |but )*"
_RESCUE = r"(?:rescue breaths?|breaths)"
_PULSE = r"(?:(?:(?:radial|peripheral|palpable|distal) )*pulses?|radials?)"
_FOLLOWS = r"(?:follow|obey)(?:s|ing)?"
_BLEEDING = r"(?:(?:major|heavy|severe) )?(?:bleed(?:ing|s)?|ha?emorrhage)"

# What a phrase says when nothing negates it. The first that fits wins, so the longer come first.
_PHRASES: tuple[tuple[str, Sign, bool], ...] = (
    (rf"{_BREATHING} {_ONCE}{_AIRWAY}", Sign.AIRWAY, True),
    (rf"{_APNEIC} {_ONCE}{_AIRWAY}", Sign.AIRWAY, False),
    (rf"{_BREATHING} {_ONCE}{_RESCUE}", Sign.RESCUE, True),
    (rf"{_APNEIC} {_ONCE}{_RESCUE}", Sign.RESCUE, False),
    (rf"{_OPENED}(?:still )?(?:(?:not|no) {_BREATHING}|{_APNEIC})", Sign.AIRWAY, False),
    (rf"{_OPENED}(?:now )?{_BREATHING}(?: now)?", Sign.AIRWAY, True),
    (r"airway(?= (?:yes|no)(?:$| ,))", Sign.AIRWAY, True),
    (r"rescue(?= (?:yes|no)(?:$| ,))", Sign.RESCUE, True),
    (r"(?:resp(?:iratory)? )?distress|labou?red(?: breathing)?|gasping", Sign.DISTRESS, True),
    (rf"{_BREATHING}|rr", Sign.BREATHES, True),
    (_APNEIC, Sign.BREATHES, False),
    (r"walk(?:s|ing)?(?: wounded)?|ambulat(?:ory|es|ing)", Sign.WALKS, True),
    (r"nonambulatory", Sign.WALKS, False),
    (rf"pulseless|{_PULSE} 0", Sign.PULSE, False),
    (rf"{_PULSE}(?: [0-9]{{2,3}})?", Sign.PULSE, True),
    (rf"(?:{_FOLLOWS} )?(?:simple )?(?:commands?|cmds?)|{_FOLLOWS}", Sign.COMMANDS, True),
    (r"perfus(?:ion|ing|ed)", Sign.PULSE, True),
    (r"mental(?: status)?(?= (?:ok|good|normal)\b)", Sign.COMMANDS, True),
    (r"unresponsive|unconscious|posturing|postures|avpu u", Sign.RESPONDS, False),
    (r"respon(?:sive|ds?|ding)(?: to voice)?|alert|awake|conscious|avpu [av]", Sign.RESPONDS, True),
    (rf"uncontrolled {_BLEEDING}|{_BLEEDING} (?:is )?(?:un|not )(?:controlled|stopped)", Sign.BLEEDING, True),
    (rf"controlled {_BLEEDING}|{_BLEEDING} (?:is )?(?:controlled|stopped)", Sign.BLEEDING, False),
    (_BLEEDING, Sign.BLEEDING, True),
    (r"unlikely(?: to)?(?: survive)?|unsurvivable", Sign.SURVIVABLE, False),
    (r"likely(?: to)?(?: survive)?|surviv(?:able|es?)", Sign.SURVIVABLE, True),
    (r"minor(?: injur(?:y|ies))?(?: only)?", Sign.MINOR, True),
    (r"(?:serious|major|significant|severe) injur(?:y|ies)", Sign.MINOR, False),
)
_NUMBER = r"[0-9]{1,3}(?:\.[0-9])?"
_SPAN = (
    r"(?:(?P<over>over|above|more than|greater than|>)|(?P<under>under|below|less than|<))? ?"
    rf"(?P<low>{_NUMBER})(?:(?:-| to )(?P<high>{_NUMBER})|(?P<up> ?\+| or more))?"
)
_A_MINUTE = r"(?: (?:a|per) min(?:ute)?| min| bpm)?"
_RATES = (
    rf"(?:rr|r|resp(?:iratory)? rate|rate|{_BREATHING}(?: rate)?)(?: is| of| at)? {_SPAN}{_A_MINUTE}",
    # In `34 rr 20` the rate is the second number.
    rf"{_SPAN} (?:breaths|resps?|respirations|rr)(?! (?:is |of |at )?[0-9<>]){_A_MINUTE}",
)
_REFILL = rf"(?:(?:cap(?:illary)? ?)?refill|cap|crt?)(?: is| of)? {_SPAN}(?: (?:s|secs?|seconds?))?"
_AGE = r"age ([0-9]{1,3})|([0-9]{1,3}) (?:yo|y o|yrs?|years?)(?: old)?|[0-9]{1,2} (?:mos?|months?)(?: old)?"
_SEX = r"(?:m|f|male|female|man|woman|boy|girl)"
_SEX_AND_AGE = (
    rf"{_SEX} ([0-9]{{1,3}})(?! (?:y|mo|breaths|resps?\b(?! [0-9])|rr\b(?! [0-9])))|([0-9]{{1,3}}) {_SEX}"
)
_NOT = r"not|non|can'?t|cannot|unable|doesn'?t|won'?t|isn'?t|without"
_NO = r"no|n|absent|none|negative"
_YES = r"yes|y|present|ok|good|strong|normal"
_FILLER = r"and|but|is|has|can|does|will|able|to|a|in|with|still|patient|pt|he|she|they|please|\?"
_FASTEST = 120  # Breaths a minute. More is a slip of the thumb.


@dataclass
class Vitals:
    method: Method | None = None
    age: float | None = None
    findings: Findings = field(default_factory=Findings)
    unread: list[str] = field(default_factory=list)
    conflicting: bool = False

    def add(self, more: Findings) -> None:
        self.conflicting |= (self.findings | more) != (more | self.findings)
        self.findings |= more


@dataclass
class _Said:
    sign: Sign
    found: bool
    answered: bool = False


def read_vitals(text: str) -> Vitals:
    vitals, rest = Vitals(), _plain(text)
    clause: list[_Said | str] = []
    while rest:
        if (length := _read_setting(vitals, rest) or _read_measure(vitals, rest)) or rest[0] == ",":
            _settle(vitals, clause)
            clause = []
        else:
            length = _read_word(vitals, rest, clause)
        rest = rest[length or 1 :].lstrip()
    _settle(vitals, clause)
    vitals.conflicting |= vitals.findings.contradictory
    return vitals


def _plain(text: str) -> str:
    """Lower case, with numbers in digits and one space around everything."""
    cursor, text = Cursor(text), text.lower()
    spoken = []
    while cursor:
        start = cursor.place
        if cursor.peek().word.isalpha() and (number := read_number(cursor)) is not None:
            spoken.append((cursor.since(start).lower(), number))
        else:
            cursor.take()
    for said, number in spoken:
        text = re.sub(rf"\b{re.escape(said)}\b", str(number), text, count=1)
    text = re.sub(r"[,;!]|\.(?![0-9])", " , ", text)
    text = re.sub(r"[:=/()]|(?<![0-9])-|(?<=[a-z])(?=[0-9<>])|(?<=[0-9])(?=[a-z])", " ", text)
    return " ".join(text.split())


def _at(pattern: str, text: str) -> re.Match[str] | None:
    return re.match(rf"(?:{pattern})(?= |$)", text)


def _read_setting(vitals: Vitals, text: str) -> int:
    for method, pattern in _METHODS.items():
        if match := _at(pattern, text):
            # SALT is for all ages, and `start child` can only mean JumpSTART.
            named = {vitals.method, method}
            vitals.method = next(m for m in (Method.SALT, Method.JUMPSTART, Method.START) if m in named)
            return match.end()
    if match := _at(_AGE, text) or _at(_SEX_AND_AGE, text):
        vitals.age = int(match[1] or match[2] or 1)
        return match.end()
    # No chart weighs the sex. `boy` and `girl` stay unread, since they bear on which chart it is.
    return match.end() if (match := _at(r"male|female|man|woman|[mf](?= [0-9])", text)) else 0


def _read_measure(vitals: Vitals, text: str) -> int:
    if match := _at(_REFILL, text):
        vitals.add(Findings(refill=_span(match)))
        return match.end()
    match = _at(_RATES[0], text) or _at(_RATES[1], text)
    if not match:
        return 0
    rate = _span(match)
    if rate.low > _FASTEST:
        vitals.unread.append(match[0])
    else:
        vitals.add(Findings(rate=rate) if rate.high > 0 else Findings({Sign.BREATHES: False}))
    return match.end()


def _span(match: re.Match[str]) -> Span:
    low = float(match["low"])
    if match["over"] or match["under"]:
        return Span.over(low) if match["over"] else Span.under(low)
    return Span(low) if match["up"] else Span(*sorted((low, float(match["high"] or low))))


def _read_word(vitals: Vitals, text: str, clause: list[_Said | str]) -> int:
    for pattern, sign, found in _PHRASES:
        if match := _at(pattern, text):
            clause.append(_Said(sign, found))
            return match.end()
    word = text.partition(" ")[0]
    if _at(f"{_NOT}|{_NO}|{_YES}", word):
        clause.append(word)
    elif not _at(_FILLER, word):
        vitals.unread.append(word)
    return len(word)


def _settle(vitals: Vitals, clause: list[_Said | str]) -> None:
    """Give each yes and no its sign: `breathing no pulse` has none, `breathing no pulse yes` has one."""
    answers_follow = bool(clause) and isinstance(clause[-1], str)
    for place, word in enumerate(clause):
        if isinstance(word, _Said):
            continue
        before, after = _unanswered(clause, place - 1), _unanswered(clause, place + 1)
        if _at(_NOT, word):
            said = after
        elif word == "no" and not answers_follow:
            said = after or before
        else:
            said = before or after
        if said:
            said.found, said.answered = said.found == bool(_at(_YES, word)), True
        else:
            vitals.unread.append(word)
    for each in clause:
        if isinstance(each, _Said):
            vitals.add(Findings({each.sign: each.found}))


def _unanswered(clause: list[_Said | str], place: int) -> _Said | None:
    item = clause[place] if 0 <= place < len(clause) else None
    return item if isinstance(item, _Said) and not item.answered else None
