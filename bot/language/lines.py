"""A message to the lines that are each carried out."""

import re

from bot.language.bed_report import read_bed_report
from bot.language.noise import is_courtesy, is_reaction, without_signature
from bot.language.tokens import Cursor, normalise

LONGEST_MESSAGE = 4000  # Characters.
MOST_LINES = 100

_FREE_TEXT = re.compile(r"\W*(?:update|log|describe)\b", re.I)
_PATIENT_LINE = re.compile(r"\W*(?:tag|t)(?:\b|[0-9])|\W*[0-9]{4}", re.I)
_NEXT_PATIENT = re.compile(r"(?<=[\s,.])(?:and )?(?=tag ?#? ?[a-z-]{0,6}[0-9]{3})", re.I)
_BULLET = re.compile(r"^(?:[-*>] +|[0-9]{1,2}[.)] +(?=tag\b))", re.I)


def split_lines(text: str) -> list[str]:
    """Without what needs no answer: reactions, automatic replies, signatures and courtesies."""
    text = normalise(text)
    if is_reaction(text):
        return []
    lines: list[str] = []
    for row in without_signature(text).split("\n"):
        for part in [row] if _FREE_TEXT.match(row) and not _has_patient(row) else row.split(";"):
            part = _BULLET.sub("", part.strip())
            lines += _NEXT_PATIENT.split(part) if _PATIENT_LINE.match(part) else [part]
    return _join_bed_report([line.strip() for line in lines if not is_courtesy(line)])


def _has_patient(row: str) -> bool:
    return re.search(r";\s*(?:tag|send|arrived|depart)\s*\S*[0-9]", row, re.I) is not None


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
