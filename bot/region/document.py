"""A TOML file that can say on which line a mistake stands."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bot.errors import UserError
from bot.files import mistake
from bot.region.spelling import unknown
from prompts import say

Place = tuple[str | int, ...]  # ("people", 3, "sms")
Model = TypeVar("Model", bound=BaseModel)

_HEADER = re.compile(r"\s*(\[\[?)\s*([\w.-]+)\s*\]")
_KEY = re.compile(r"""\s*["']?([\w-]+)["']?\s*[=.]""")


class Document:
    """Collects mistakes, so that one run shows them all."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.lines = text.split("\n")
        self._mistakes: list[tuple[Place, str]] = []
        try:
            self.data = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_mistake(str(error)) from None
        except (RecursionError, ValueError):
            raise mistake(path, say("files.too_tangled")) from None

    def read_as(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            for fault in error.errors():
                self.note(fault["loc"], _cause(fault, model))
            raise self._report() from None

    def note(self, place: Place, cause: str) -> None:
        self._mistakes.append((place, cause))

    def raise_mistakes(self) -> None:
        if self._mistakes:
            raise self._report()

    def line(self, place: Place) -> int | None:
        """Where the key stands, or else the nearest table around it."""
        while place and place not in self._line_of:
            place = place[:-1]
        return self._line_of.get(place)

    def body(self, table: Place) -> slice | None:
        """The lines from under a table's header to its last value; None if it has no header."""
        if (start := self._line_of.get(table)) is None:
            return None
        headers = (n for n in range(start, len(self.lines)) if _HEADER.match(self.lines[n]))
        end = next(headers, len(self.lines))
        while self.lines[end - 1].lstrip()[:1] in ("", "#"):
            end -= 1
        return slice(start, end)

    def _report(self) -> UserError:
        found = sorted(self._mistakes, key=lambda noted: self.line(noted[0]) or 0)
        mistakes = [
            mistake(self.path, cause, line=self.line(place), place=self._describe(place))
            for place, cause in found
        ]
        return UserError(say("files.mistakes", mistakes=mistakes))

    def _describe(self, place: Place) -> str:
        """("people", 3, "sms") as `people.duty.sms`: an entry goes by its own name."""
        parts: list[object] = []
        node: Any = self.data
        for step in place:
            if step == "[key]":  # Pydantic's mark for a fault in the key before it.
                break
            if isinstance(step, str):
                node = node.get(step) if isinstance(node, dict) else None
                parts.append(step)
            elif isinstance(node, list) and step < len(node) and isinstance(node := node[step], dict):
                parts.append(node.get("id") or node.get("code") or node.get("name") or step + 1)
        return ".".join(map(str, parts))

    @cached_property
    def _line_of(self) -> dict[Place, int]:
        """tomllib keeps no positions, and headers and keys are all that a message needs."""
        lines: dict[Place, int] = {}
        entries: Counter[Place] = Counter()
        table: Place = ()
        for number, line in enumerate(self.lines, 1):
            if header := _HEADER.match(line):
                *parents, name = header[2].split(".")
                table = ()
                for parent in parents:
                    table += (parent,)
                    if entries[table]:
                        table += (entries[table] - 1,)
                table += (name,)
                lines.setdefault(table, number)
                if header[1] == "[[":
                    entries[table] += 1
                    table += (entries[table] - 1,)
                    lines[table] = number
            elif key := _KEY.match(line):
                lines.setdefault((*table, key[1]), number)
        return lines

    def _syntax_mistake(self, message: str) -> UserError:
        reason, _, position = message.partition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", position)) else len(self.lines)
        cause = say("files.not_toml", reason=reason, text=self.lines[line - 1].strip())
        return mistake(self.path, cause, line=line)


def _cause(fault: ErrorDetails, model: type[BaseModel]) -> str:
    match fault["type"]:
        case "extra_forbidden":
            return unknown("key", fault["loc"][-1], _keys(model, fault["loc"][:-1]))
        case "missing":
            return say("files.missing")
        case "value_error":
            return str(fault["ctx"]["error"])
        case kind:
            return say("files.bad_value", kind=kind, reason=fault["msg"], given=str(fault["input"]))


def _keys(model: type[BaseModel], table: Place) -> list[str]:
    for step in table:
        if step in model.model_fields:
            model = next(_models_in(model.model_fields[str(step)].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
