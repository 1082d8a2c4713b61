"""A table narrow enough for a phone."""

from collections.abc import Iterable, Sequence


def table(heading: str, rows: Iterable[Sequence[object]]) -> str:
    """The heading's columns are parted by `|`. Text is set left and numbers right."""
    cells = [heading.split("|"), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        " ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in cells
    )
