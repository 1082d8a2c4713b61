"""What a measure hands back, and the table that shows it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil


class Invalid(Exception):
    """The work was not all done, so its timing means nothing."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Invalid(otherwise)


@dataclass(frozen=True, slots=True)
class Row:
    measure: str
    measured: str
    wanted: str = ""
    met: bool | None = None  # None for a figure that has no target.

    @property
    def cells(self) -> tuple[str, ...]:
        verdict = {True: "met", False: "MISSED", None: ""}[self.met]
        return self.measure, self.measured, self.wanted, verdict


def percentile(values: Iterable[float], percent: float) -> float:
    """By nearest rank, so it is always a value that was seen."""
    ranked = sorted(values)
    return ranked[ceil(len(ranked) * percent / 100) - 1]


def markdown(rows: Sequence[Row]) -> str:
    lines = [("Measure", "Measured", "Wanted", "Result"), *(row.cells for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, tuple("-" * width for width in widths))
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
