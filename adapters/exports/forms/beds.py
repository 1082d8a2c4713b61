"""The bed worksheet, and the proof that it agrees with the transport log."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.table import Cell, Form, Row, Section, Table, table
from bot import plan_rules
from bot.capacity import source
from bot.ledger.beds import Snapshot
from bot.ledger.patients import BED_CATEGORIES, Category
from prompts import say

_PAIRS = [f"{category}_{half}" for category in BED_CATEGORIES for half in ("avail", "used")]

Report = dict[Category, Snapshot]  # It may name only some categories.


def worksheet(case: Case, *, out_of_county: bool) -> Form:
    codes = [
        code
        for code in case.hospitals
        if plan_rules.out_of_county(case.region, case.incident, code) == out_of_county
    ]
    sections = [
        Section(_rows(case, code), say("paperwork.hospital", code=code, name=case.hospital_name(code)))
        for code in codes
    ]
    total: list[Cell] = [say("paperwork.total"), None]
    for category in BED_CATEGORIES:
        total += [None, used(case, codes, [category])]
    total.append(sum(_own(case, snapshot.walk_ins) for snapshot in _snapshots(case, codes, BED_CATEGORIES)))

    sheet = Table(["reported", "by", *_PAIRS, "walk_ins"], sections, total)
    reporters = cells.authors(case, (each.author for each in _snapshots(case, codes, BED_CATEGORIES)))
    return Form("beds_out" if out_of_county else "beds_in", [sheet], reporters)


def latest(case: Case) -> Table:
    def row(code: str) -> Row:
        beds = case.beds(code)
        as_of = max((bed.at for bed in beds.values() if bed.at), default=None)
        left = [bed.left for bed in beds.values()]
        return [code, case.hospital_name(code), as_of or say(f"paperwork.source_{source(beds)}"), *left]

    columns = "code hospital reported immediate delayed minor"
    return table(columns, map(row, case.hospitals), caption=say("paperwork.beds_left"))


def reconciliation(case: Case) -> Form:
    """One side is counted from the patients' records, and the other from the bed snapshots."""
    kinds: Counter[str] = Counter()
    for patient in case.patients:
        trip = case.first_trip(patient)
        sent = patient.hospital is not None and not patient.unannounced
        takes_bed = sent and patient.category in BED_CATEGORIES
        if cells.was_transported(trip):
            kinds["logged"] += 1
            kinds["bedless"] -= not takes_bed
        elif takes_bed:
            kinds["sent_on" if patient.sent_on_from else "not_left"] += 1
    expected, counted = kinds.total(), used(case, case.hospitals, BED_CATEGORIES)

    lines = ("logged", "bedless", "not_left", "sent_on")
    rows = [(say(f"paperwork.reconcile_{line}"), kinds[line]) for line in lines]
    from_log = table("from_log patients", rows, (say("paperwork.reconcile_expected"), expected))
    by_hospital: list[Row] = [
        [code, *(used(case, [code], [c]) for c in BED_CATEGORIES), used(case, [code], BED_CATEGORIES)]
        for code in case.hospitals
    ]
    totals: Row = [
        say("paperwork.total_used"),
        *(used(case, case.hospitals, [c]) for c in BED_CATEGORIES),
        counted,
    ]
    from_beds = table("from_worksheet immediate delayed minor total", by_hospital, totals)
    shared = [other.name for other in case.ledger.incidents.values() if other is not case.incident]
    verdict = say("paperwork.reconciled", used=counted, expected=expected, shared=shared)
    return Form("reconciliation", [from_log, from_beds], [], verdict=verdict)


def used(case: Case, codes: Sequence[str], categories: Iterable[Category]) -> int:
    return sum(_own(case, snapshot.used) for snapshot in _snapshots(case, codes, categories))


def _rows(case: Case, code: str) -> list[Row]:
    planned = case.planned_beds(code)
    has_plan = any(figure is not None for figure in planned.values())
    rows: list[Row] = []
    for at, report in _reports(case, code):
        author = next(iter(report.values())).author
        row: list[Cell] = [at or say("paperwork.source_plan" if has_plan else "paperwork.source_none")]
        row.append(case.author(author))
        for category in BED_CATEGORIES:
            if snapshot := report.get(category):
                row += [snapshot.reported if at else planned[category], _own(case, snapshot.used)]
            else:
                row += [None, None]
        rows.append([*row, sum(_own(case, snapshot.walk_ins) for snapshot in report.values())])
    return rows


def _reports(case: Case, code: str) -> list[tuple[datetime | None, Report]]:
    """The plan's figures first. Two reports in the same second stay apart."""
    reports: dict[tuple[datetime | None, int], Report] = {}
    for category in BED_CATEGORIES:
        seen: Counter[datetime | None] = Counter()
        for snapshot in case.incident.beds.wards.get((code, category), [Snapshot()]):
            seen[snapshot.at] += 1
            reports.setdefault((snapshot.at, seen[snapshot.at]), {})[category] = snapshot
    in_order = sorted(reports, key=lambda key: (key[0].timestamp() if key[0] else 0, key[1]))
    return [(key[0], reports[key]) for key in in_order]


def _snapshots(case: Case, codes: Sequence[str], categories: Iterable[Category]) -> list[Snapshot]:
    wards = [(code, category) for category in categories for code in codes]
    return [snapshot for ward in wards for snapshot in case.incident.beds.wards.get(ward, ())]


def _own(case: Case, patients: set[int]) -> int:
    """Another incident that was open at the same time drew on the same snapshots."""
    return sum(case.ledger.patients[id].incident == case.incident.id for id in patients)
