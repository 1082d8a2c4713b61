"""A patient line while it is being read: everything said so far, before contradictions are weighed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from bot.language.fields import Doubt, Fields, Reading
from bot.language.hospitals import Directory
from bot.language.tokens import Cursor
from bot.language.words import HEDGES
from bot.ledger.patients import Category, Patient, Sex
from bot.ledger.questions import Matter


@dataclass(frozen=True, slots=True)
class Context:
    directory: Directory
    knows_unit: Callable[[str], bool] = lambda unit: False
    patient: Patient | None = None  # As already recorded.
    moving: bool = False  # The line is about a trip, as `send` is.


@dataclass
class Draft:
    cursor: Cursor
    context: Context
    said: dict[str, dict[Any, str]] = field(default_factory=dict)  # By field: each value, and its words.
    bare_ms: int = 0  # Each may be Minor or male.
    doubts: list[Doubt] = field(default_factory=list)
    injuries: list[tuple[int, int]] = field(default_factory=list)  # Runs of tokens.
    previous: str = ""  # The field that the last words gave.
    start: int = 0  # Where the words now being read began.
    opens_with_field: bool = False

    def has(self, name: str) -> bool:
        return name in self.said

    @property
    def has_category(self) -> bool:
        return self.has("category") or self.bare_ms >= (1 if self.has("sex") else 2)

    @property
    def has_sex(self) -> bool:
        return self.has("sex") or self.bare_ms >= (1 if self.has("category") else 2)

    @property
    def described(self) -> bool:
        return self.has_category and self.has_sex and self.has("age")

    @property
    def only_moving(self) -> bool:
        return self.context.moving and not (self.has("category") or self.has("sex") or self.bare_ms)

    @property
    def among_injuries(self) -> bool:
        return (
            self.previous == "injuries" and not self.cursor.peek(self.start - self.cursor.place).after_pause
        )

    def say(self, name: str, value: object) -> bool:
        self.said.setdefault(name, {})[value] = self.cursor.since(self.start)
        self.previous = name
        return True

    def doubt(self, matter: Matter, *choices: Fields) -> bool:
        if self.injuries[-1:] == [(self.start - 1, self.start)] and self._word_before() in HEDGES:
            self.start = self.injuries.pop()[0]  # The `maybe` of `maybe red` is no injury.
        self.doubts.append(Doubt(matter, self.cursor.since(self.start), choices))
        self.previous = "doubt"
        return True

    def keep(self) -> bool:
        """Keep the words just taken as injuries."""
        start = self.injuries.pop()[0] if self.injuries and self.injuries[-1][1] == self.start else self.start
        self.injuries.append((start, self.cursor.place))
        self.previous = "injuries"
        return True

    def finish(self) -> Reading:
        self._weigh_ms()
        values: dict[str, Any] = {"injuries": self._injuries()}
        for name, said in self.said.items():
            if len(said) == 1:
                values[name] = next(iter(said))
            elif name != "air":
                choices = tuple(Fields(**{name: value}) for value in said)
                self.doubts.append(Doubt(Matter(name), " / ".join(said.values()), choices))
        return Reading(Fields(**values), self._merged_doubts(), self.opens_with_field)

    def _word_before(self) -> str:
        return self.cursor.tokens[self.start - 1].word

    def _weigh_ms(self) -> None:
        categories, sexes = self.said.get("category", {}), self.said.get("sex", {})
        category_meant = bool(categories) or any(doubt.matter is Matter.CATEGORY for doubt in self.doubts)
        if self.bare_ms == 1 and not category_meant and not sexes:
            self._doubt_lone_m()
            return
        repeats_male = self.bare_ms == 1 and category_meant and list(sexes) == [Sex.MALE]
        if self.bare_ms > 1 or (self.bare_ms and sexes and not repeats_male):
            self.said.setdefault("category", {}).setdefault(Category.MINOR, "M")
        if self.bare_ms and not sexes:
            self.said["sex"] = {Sex.MALE: "M"}

    def _doubt_lone_m(self) -> None:
        known = self.context.patient
        if known and known.category is Category.MINOR and known.sex is Sex.MALE:
            return  # True either way.
        choices = Fields(category=Category.MINOR), Fields(sex=Sex.MALE)
        self.doubts.append(Doubt(Matter.CATEGORY, "M", choices))

    def _merged_doubts(self) -> tuple[Doubt, ...]:
        """One doubt for each matter, so that a long line cannot raise a hundred questions."""
        merged: dict[Matter, Doubt] = {}
        for doubt in self.doubts:
            first = merged.get(doubt.matter)
            if first and first.typed != doubt.typed:
                choices = tuple(dict.fromkeys(first.choices + doubt.choices))
                doubt = Doubt(doubt.matter, f"{first.typed} / {doubt.typed}", choices)
            merged[doubt.matter] = doubt
        return tuple(Doubt(d.matter, d.typed, d.choices[:6]) for d in merged.values())

    def _injuries(self) -> str | None:
        line, tokens = self.cursor.line, self.cursor.tokens
        runs = []
        for start, end in self.injuries:
            text = line[tokens[start].start : tokens[end - 1].end]
            runs.append(
                "(" * (text.count(")") > text.count("(")) + text + ")" * (text.count("(") > text.count(")"))
            )
        return ", ".join(runs) or None
