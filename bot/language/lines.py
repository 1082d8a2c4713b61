"""A message to the lines that are each carried out."""

import re
from itertools import pairwise, takewhile

from bot.language.bed_report import read_bed_report
from bot.language.noise import is_auto_reply, is_courtesy, is_reaction, without_signature
from bot.language.tokens import Cursor, normalise
from bot.language.words import CATEGORIES

LONGEST_MESSAGE = 4000  # Characters.
MOST_LINES = 100

_FREE_TEXT = re.compile(r"\W*(?:update|log|describe)\b", re.I)
_PATIENT_LINE = re.compile(r"\W*(?:tag|t)(?:\b|[0-9])|\W*[0-9]{4}", re.I)
_CATEGORY = "|".join(CATEGORIES)
_NEXT_PATIENT = re.compile(
    rf"""(?<=[\s,.])(?:and\ )?
         (?: tag\ ?\#?\ ?[a-z-]{{0,6}}[0-9]{{3}}
           | \#?[a-z]{{0,4}}[0-9]{{4,}}[\ ,]+(?:(?:{_CATEGORY})\b|[0-9]{{1,3}}[mf]\b|(?:f|female|male)\b))""",
    re.I | re.X,
)
_LABEL = re.compile(r"\b(?:tag|number|at|eta|unit|by|via|age|medic)\W*$", re.I)
_NEXT_REPORT = re.compile(r"(?<=[0-9])[,.] (?=beds [0-9])", re.I)  # arrived 4821, beds 2 4 6
_BARE_TAG = re.compile(r"\W*tag\W*[\w-]+\W*", re.I)
_TRIP_ROW = re.compile(r"(?:to:? \w|eta\W*[0-9]|(?:unit|by|via|medic)\W+[a-z]*[ -]?[0-9]).{0,40}", re.I)
_PERSON_ROW = re.compile(
    rf"(?:(?:category|sex|age|{_CATEGORY}|f|female|male|yo|[mf]?[0-9]{{1,3}}(?:[mf]|yo|mo)?)\b\W*){{1,5}}",
    re.I,
)
_BULLET = re.compile(r"^(?:[-*>] +|[0-9]{1,2}[.)] +(?=tag\b))", re.I)


def split_lines(text: str) -> list[str]:
    """Without what needs no answer: reactions, automatic replies, signatures and courtesies."""
    text = normalise(text)
    if is_reaction(text) or is_auto_reply(text):
        return []
    lines: list[str] = []
    for row in without_signature(text).split("\n"):
        for part in [row] if _FREE_TEXT.match(row) and not _has_patient(row) else row.split(";"):
            part = _BULLET.sub("", part.strip())
            lines += _patients(part) if _PATIENT_LINE.match(part) else _NEXT_REPORT.split(part)
    return _join_patient(_join_bed_report([line.strip() for line in lines if not is_courtesy(line)]))


def _patients(line: str) -> list[str]:
    """A second tag starts a second line, so that nobody becomes another patient's injuries."""
    first_digit = next((place for place, char in enumerate(line) if char.isdigit()), len(line))
    starts = [0]
    for match in _NEXT_PATIENT.finditer(line, first_digit):
        if not _LABEL.search(line, max(starts[-1], match.start() - 12), match.start()):
            starts.append(match.start())
    return [line[start:end].removeprefix("and ") for start, end in pairwise([*starts, len(line)])]


def _has_patient(row: str) -> bool:
    return re.search(r";\s*(?:tag|send|arrived|depart)\s*\S*[0-9]", row, re.I) is not None


def _join_patient(lines: list[str]) -> list[str]:
    """A patient set out like a form. Under two patients, `to CMH` could mean either or both."""
    if not lines or not _PATIENT_LINE.match(lines[0]) or any(map(_PATIENT_LINE.match, lines[1:])):
        return lines
    # Under a described patient, `D F 60` is a second one whose tag was forgotten.
    shapes = (_TRIP_ROW, _PERSON_ROW) if _BARE_TAG.fullmatch(lines[0]) else (_TRIP_ROW,)
    rows = [lines[0], *takewhile(lambda row: any(shape.fullmatch(row) for shape in shapes), lines[1:])]
    return [", ".join(rows), *lines[len(rows) :]]


def _join_bed_report(lines: list[str]) -> list[str]:
    """`red 2`, `yellow 4` and `green 6` on three lines are one report, and so are `2`, `4` and `6`."""
    for count in (4, 3, 2):
        rows = lines[:count]
        if len(rows) == count and all(len(row.split()) <= 4 for row in rows):
            joined = ", ".join(rows)
            report = read_bed_report(Cursor(joined))
            if report and not report.fault and not report.remark and len(report.figures) >= min(count, 3):
                return [joined, *lines[count:]]
    return lines
