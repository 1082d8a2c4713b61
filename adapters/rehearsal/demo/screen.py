"""Shows everyone's phone in one column of time."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime

from rich.console import Console
from rich.table import Table
from rich.text import Text

from adapters.rehearsal.demo.guide import Hint
from adapters.rehearsal.rehearsal import Sent
from adapters.rehearsal.transcript import Speaker
from bot.messages import Kind
from bot.region.model import Region
from prompts import say

_LABEL_WIDTH = len("to +18055550199")
_STYLES = {Kind.ALERT: "red", Kind.REFUSAL: "red", Kind.QUESTION: "yellow"}


class Screen:
    def __init__(self, console: Console, region: Region) -> None:
        self._console = console
        self._region = region
        self._last_clock = ""

    def typed(self, at: datetime, speaker: Speaker, text: str) -> None:
        self._turn(at, say("demo.sender", who=self._name(speaker.label)), text)

    def simulated(self, at: datetime, answers: Sequence[tuple[str, str]]) -> None:
        names: dict[str, list[str]] = {}
        for who, text in answers:
            names.setdefault(text, []).append(self._name(who))
        if len(answers) == 1:
            self._turn(at, say("demo.sender", who=self._name(answers[0][0])), answers[0][1])
        else:
            self._turn(at, say("demo.hospitals", count=len(answers)), say("demo.answers", names=names))

    def received(self, sent: Iterable[Sent]) -> None:
        groups: dict[object, list[Sent]] = {}
        for item in sent:
            groups.setdefault(self._likeness(item), []).append(item)
        for first, *others in groups.values():
            message = first.message
            text = Text(message.text, _STYLES.get(message.kind, ""))
            if others:
                alike = all(other.message.text == message.text for other in others)
                names = [self._name(other.message.to) for other in others]
                gap = "\n" if "\n" in message.text else " "
                text.append(gap + say("demo.also", names=names, alike=alike), "dim")
            label = say("demo.recipient", who=self._name(message.to))
            self._row(first.at, Text(label, "cyan" if self._is_hospital(message.to) else "green"), text)

    def note(self, text: str) -> None:
        self._console.print()
        self._console.print(Text(text, "magenta"))

    def link(self, text: str, url: str) -> None:
        self._console.print()
        self._console.print(Text.assemble((f"{text} ", "magenta"), (url, f"bold link {url}")), soft_wrap=True)

    def hint(self, hint: Hint) -> None:
        self.note(hint.text)
        if hint.line:
            self._console.print(Text(f"    {hint.line}", "bold magenta"))

    def _likeness(self, item: Sent) -> object:
        """Hospitals' polls and read-backs differ only in their figures, so one can stand for them all."""
        message = item.message
        if self._is_hospital(message.to) and message.kind in (Kind.POLL, Kind.REPLY):
            return item.at, message.kind, re.sub(r"\d+|[A-Z]{2,}", "", message.text)
        return item.at, message.kind, message.text

    def _is_hospital(self, id: str) -> bool:
        person = self._region.person(id)
        return bool(person and person.hospital)

    def _name(self, id: str) -> str:
        return id.upper() if self._region.person(id) else id

    def _turn(self, at: datetime, label: str, text: str) -> None:
        self._console.print()
        self._last_clock = ""
        self._row(at, Text(label, "bold"), Text(text, "bold"))

    def _row(self, at: datetime, label: Text, text: Text) -> None:
        clock = f"{at.astimezone(self._region.timezone):%H:%M}"
        row = Table.grid(padding=(0, 1))
        row.add_column(width=len(clock), style="dim")
        row.add_column(width=_LABEL_WIDTH)
        row.add_column(overflow="fold")
        row.add_row("" if clock == self._last_clock else clock, label, text)
        self._last_clock = clock
        self._console.print(row)
