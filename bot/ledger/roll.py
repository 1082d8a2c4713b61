"""An incident's patients, indexed so that a message costs the same however many there are."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from typing import TypeVar

from bot.ledger.patients import Category, Origin, Patient, Status

SHORT_TAG = 4  # Crews radio the last four characters.

Key = TypeVar("Key", bound=Hashable)
Group = dict[int, Patient]


class Watch(Enum):
    """What a patient's clock runs from."""

    ETA = auto()
    DEPARTURE = auto()
    TAGGING = auto()


@dataclass
class Roll:
    """Voided patients are in none of these."""

    all: Group = field(default_factory=dict)
    counts: Counter[tuple[Category | None, Status]] = field(default_factory=Counter)
    load: Counter[tuple[str, Category | None]] = field(default_factory=Counter)  # By hospital.
    unmatched: Group = field(default_factory=dict)
    untriaged: Group = field(default_factory=dict)
    underway: Group = field(default_factory=dict)  # On scene or inbound.
    watches: dict[Watch, list[tuple[datetime, int]]] = field(default_factory=lambda: {w: [] for w in Watch})
    from_scene: int = 0  # Those who wear one of the scene's tags.
    last_walk_in: int = 0
    _by_ending: dict[str, Group] = field(default_factory=dict)
    _by_unit: dict[str, Group] = field(default_factory=dict)
    _inbound_to: dict[str, Group] = field(default_factory=dict)
    _aboard: dict[str, dict[str, Group]] = field(default_factory=dict)

    def find(self, tag: str) -> list[Patient]:
        """Everyone whom this tag could mean: its wearers, or else those whose tag it ends or is ended by."""
        stem, _, letter = tag.rpartition("-")
        if len(letter) == 1 and letter.isalpha():
            twins = [p for p in self._ending(stem) if p.tag == stem]
            if len(twins) > 1 and (meant := [p for p in twins if p.twin == ord(letter) - ord("A")]):
                return meant
        alike = self._ending(tag)
        if wearers := [p for p in alike if p.label == tag or p.tag == tag]:
            longer = [p for p in alike if len(tag) == SHORT_TAG < len(p.tag)]
            return wearers + longer
        if len(tag) < SHORT_TAG:
            return self._by_label(tag)
        return self._by_label(tag) or [p for p in alike if p.tag.endswith(tag) or tag.endswith(p.tag)]

    def inbound(self, hospital: str) -> Iterable[Patient]:
        return self._inbound_to.get(hospital, {}).values()

    def inbound_count(self, hospital: str) -> int:
        return len(self._inbound_to.get(hospital, ()))

    def carried_by(self, unit: str) -> Iterable[Patient]:
        """On any of its trips."""
        return self._by_unit.get(unit, {}).values()

    def bound_for(self, unit: str) -> list[str]:
        """The hospitals that still expect a patient from this unit."""
        return list(self._aboard.get(unit, ()))

    def aboard(self, unit: str) -> list[Patient]:
        """Those whom this unit has still to deliver."""
        return [patient for load in self._aboard.get(unit, {}).values() for patient in load.values()]

    def knows_unit(self, unit: str) -> bool:
        return unit in self._by_unit

    @property
    def units(self) -> int:
        return len(self._by_unit)

    def update(self, before: Patient | None, after: Patient) -> None:
        if before and not before.void:
            self._index(before, -1)
        if after.void:
            self.all.pop(after.id, None)
        else:
            self.all[after.id] = after
            self._index(after, +1)
        if after.origin is Origin.WALK_IN and after.tag[1:].isdigit() and before is None:
            self.last_walk_in = max(self.last_walk_in, int(after.tag[1:]))
        # A clock that has not changed is left alone, so that a patient is chased only once.
        old, new = _clocks(before) if before else {}, _clocks(after)
        for watch, start in old.items() - new.items():
            self._unwatch(watch, start, after.id)
        for watch, start in new.items() - old.items():
            insort(self.watches[watch], (start, after.id))

    def stop_watching(self, patient: Patient, *, on_scene: bool) -> None:
        for watch, start in _clocks(patient).items():
            if (watch is Watch.TAGGING) == on_scene:
                self._unwatch(watch, start, patient.id)

    def _unwatch(self, watch: Watch, start: datetime, id: int) -> None:
        queue = self.watches[watch]
        place = bisect_left(queue, (start, id))
        if queue[place : place + 1] == [(start, id)]:
            del queue[place]

    def _ending(self, tag: str) -> list[Patient]:
        return sorted(self._by_ending.get(tag[-SHORT_TAG:], {}).values(), key=lambda p: p.id)

    def _by_label(self, label: str) -> list[Patient]:
        return [p for p in self._ending(label.rpartition("-")[0]) if p.label == label]

    def _index(self, patient: Patient, sign: int) -> None:
        place = Status.ARRIVED if patient.awaits_transfer else patient.status
        _count(self.counts, (patient.category, place), sign)
        self.from_scene += sign if patient.origin is not Origin.WALK_IN else 0
        _file(self._by_ending, patient.tag[-SHORT_TAG:], patient, sign)
        if patient.unit:
            _file(self._by_unit, patient.unit, patient, sign)
        if patient.hospital:
            _count(self.load, (patient.hospital, patient.category), sign)
        if patient.hospital and patient.inbound:
            _file(self._inbound_to, patient.hospital, patient, sign)
            if patient.unit:
                _file(self._aboard.setdefault(patient.unit, {}), patient.hospital, patient, sign)
        for group, belongs in (
            (self.unmatched, patient.origin is Origin.UNMATCHED),
            (self.untriaged, patient.category is None),
            (self.underway, patient.on_scene or patient.inbound),
        ):
            group.pop(patient.id, None)
            if sign > 0 and belongs:
                group[patient.id] = patient


def _clocks(patient: Patient) -> dict[Watch, datetime]:
    clocks = {}
    if patient.on_scene and patient.category is Category.IMMEDIATE:
        clocks[Watch.TAGGING] = patient.tagged_at
    if patient.inbound and patient.eta:
        clocks[Watch.ETA] = patient.eta
    elif patient.inbound and patient.departed_at:
        clocks[Watch.DEPARTURE] = patient.rerouted_at or patient.departed_at
    return clocks


def _file(index: dict[str, Group], key: str, patient: Patient, sign: int) -> None:
    group = index.setdefault(key, {})
    if sign > 0:
        group[patient.id] = patient
    else:
        del group[patient.id]
    if not group:
        del index[key]


def _count(counter: Counter[Key], key: Key, sign: int) -> None:
    counter[key] += sign
    if not counter[key]:
        del counter[key]
