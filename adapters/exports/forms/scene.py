"""The scene's own lists: counts, the uninjured, staging and requests."""

from collections.abc import Iterable

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.table import Form, Row, Section, Table, table
from bot.ledger.identities import Uninjured, UninjuredSaved
from bot.ledger.patients import Category
from bot.ledger.scene import Count, Need, StaySet
from prompts import say


def counts(case: Case) -> Form:
    def rows(snapshots: Iterable[Count]) -> list[Row]:
        return [[c.at, case.author(c.author), *map(c.figures.get, Category), c.total] for c in snapshots]

    scene = case.incident.scene
    sections = [
        Section(rows(scene.counts), say("paperwork.triage_counts")),
        Section(rows(scene.tarps), say("paperwork.tarp_updates")),
    ]
    counters = cells.authors(case, (count.author for count in (*scene.counts, *scene.tarps)))
    return Form("counts", [Table(["time", "by", *Category, "total"], sections)], counters)


def uninjured(case: Case) -> Form:
    def row(person: Uninjured) -> Row:
        private = [case.private(person.name), case.private(person.phone)]
        return [
            person.number,
            cells.age(person.age),
            cells.sex(person.sex),
            *private,
            person.time_in,
            person.time_out,
        ]

    people = (person for _, person in sorted(case.incident.identities.uninjured.items()))
    listed = table("number age sex name phone time_in time_out", map(row, people))
    return Form("uninjured", [listed], _authors_of(case, UninjuredSaved))


def staging(case: Case) -> Form:
    rows = (
        [case.typed(stay.agency), stay.unit, stay.kind and stay.kind.upper(), stay.time_in, stay.time_out]
        for _, stay in sorted(case.incident.scene.stays.items())
    )
    return Form("staging", [table("agency unit kind time_in time_out", rows)], _authors_of(case, StaySet))


def requests(case: Case) -> Form:
    def row(need: Need) -> Row:
        asked: Row = [need.number, need.at, case.author(need.author), case.typed(need.text)]
        return [*asked, need.filled_at, case.author(need.filled_by)]

    needs = [need for _, need in sorted(case.incident.scene.needs.items())]
    listed = table("number time by request filled filled_by", map(row, needs))
    return Form("requests", [listed], cells.authors(case, (need.author for need in needs)))


def _authors_of(case: Case, kind: type) -> list[str]:
    return cells.authors(case, (entry.author for entry in case.own_entries if isinstance(entry.event, kind)))
