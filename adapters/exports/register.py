"""One row for each patient, for programs and spreadsheets. The values are those of the JSON export."""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import datetime

from adapters.exports.case import Case, printable
from adapters.exports.document import Document

Value = str | int | float | datetime | None

_COLUMNS = (
    *("incident", "incident_name", "drill", "tag", "category", "sex", "age", "injuries", "step", "status"),
    *("origin", "hospital", "unit", "air", "tagged_at", "departed_at", "eta", "arrived_at", "released_at"),
    *("transferred_from", "disposition"),
)
_PRIVATE_COLUMNS = ("name", "description", "withheld")
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def columns(*, names: bool) -> tuple[str, ...]:
    return _COLUMNS + _PRIVATE_COLUMNS if names else _COLUMNS


def register(case: Case) -> Iterator[list[Value]]:
    incident = case.incident
    for patient in case.patients:
        identity, outcome = incident.identities.of(patient.id), incident.hospitals.outcomes.get(patient.id)
        whole_years = patient.age is not None and patient.age == int(patient.age)
        worked_out: dict[str, Value] = {
            "incident_name": printable(incident.name),
            "drill": incident.drill,
            "tag": patient.label,
            "age": int(patient.age or 0) if whole_years else patient.age,
            "injuries": case.typed(patient.injuries),
            "transferred_from": patient.sent_on_from,
            "disposition": outcome.disposition if outcome else None,
            "name": case.private(identity.name),
            "description": case.private(identity.description),
            "withheld": identity.withheld,
        }
        yield [
            worked_out[column] if column in worked_out else getattr(patient, column)
            for column in columns(names=case.names)
        ]


def as_csv(cases: Iterable[Case], *, names: bool) -> Document:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)  # Quotes are CSV's only way to say "text".
    csv.writer(text).writerow(columns(names=names))
    for case in cases:
        writer.writerows([_plain(case, value) for value in row] for row in register(case))
    # Excel needs the mark to read other alphabets, and many programs trip on it. So only when it is needed.
    return Document(text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig"))


def _plain(case: Case, value: Value) -> Value:
    match value:
        case bool():
            return str(value).lower()
        case datetime():
            return case.local(value).isoformat(timespec="seconds")
        case str() if value.lstrip().startswith(_FORMULA_STARTS):
            return f"'{value}"
    return value
