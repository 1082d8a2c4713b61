"""Shows everyone's phone in one column of time."""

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

_LABEL_WIDTH = 15
_STYLES = {Kind.ALERT: "red", Kind.REFUSAL: "red", Kind.QUESTION: "yellow"}


class Screen:
    def __init__(self, console: Console, region: Region) -> None:
        self._console = console
        self._region = region

    def typed(self, at: datetime, speaker: Speaker, text: str) -> None:
        self._console.print()
        self._row(at, say("demo.sender", who=self._name(speaker.label)), Text(text, "bold"), "bold")

    def simulated(self, at: datetime, answers: Sequence[tuple[str, str]]) -> None:
        names = [self._name(who) for who, _ in answers]
        text = say("demo.answers", answers=list(zip(names, (text for _, text in answers), strict=True)))
        self._console.print()
        self._row(at, say("demo.sender", who=say("demo.hospitals", names=names)), Text(text, "bold"), "bold")

    def received(self, sent: Iterable[Sent]) -> None:
        """Hospitals get the same message but for their own figures, so one stands for them all."""
        groups: dict[object, list[Sent]] = {}
        for item in sent:
            groups.setdefault(self._likeness(item), []).append(item)
        for first, *others in groups.values():
            message = first.message
            text = Text(message.text, _STYLES.get(message.kind, ""))
            if others:
                alike = all(other.message.text == message.text for other in others)
                names = [self._name(other.message.to) for other in others]
                text.append("\n" + say("demo.also", names=names, alike=alike), "dim")
            style = "cyan" if self._hospital(message.to) else "green"
            self._row(
                None if first.line else first.at,
                say("demo.recipient", who=self._name(message.to)),
                text,
                style,
            )

    def note(self, text: str) -> None:
        self._console.print()
        self._console.print(Text(text, "magenta"))

    def hint(self, hint: Hint) -> None:
        self.note(hint.text)
        if hint.line:
            self._console.print(Text(f"    {hint.line}", "bold magenta"))

    def _likeness(self, item: Sent) -> object:
        message = item.message
        if self._hospital(message.to) and message.kind is Kind.POLL:
            return item.at, message.kind
        return item.at, message.kind, message.text

    def _hospital(self, id: str) -> str | None:
        person = self._region.person(id)
        return person.hospital if person else None

    def _name(self, id: str) -> str:
        return id.upper() if self._region.person(id) else id

    def _row(self, at: datetime | None, label: str, text: Text, style: str) -> None:
        clock = f"{at.astimezone(self._region.timezone):%H:%M}" if at else ""
        row = Table.grid(padding=(0, 1))
        row.add_column(width=5, style="dim")
        row.add_column(width=_LABEL_WIDTH, style=style)
        row.add_column(overflow="fold")
        row.add_row(clock, Text(label), text)
        self._console.print(row)
