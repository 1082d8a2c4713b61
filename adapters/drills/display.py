"""What the person who runs a drill sees."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta

from rich.console import Console, Group, RenderableType
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from adapters.drills.stage import Happening, Mishap, Stage, Typed
from bot.ledger.patients import Category, Status
from bot.region.model import Region
from bot.summaries.exceptions import unaccounted
from prompts import say


class Display:
    def __init__(self, stage: Stage, *, traffic: bool) -> None:
        self.console = Console(markup=False, highlight=False, emoji=False)
        self._stage = stage
        self._traffic = traffic

    def introduce(self, region: Region, seed: int) -> None:
        scenario, cast = self._stage.scenario, self._stage.cast
        made_up = [code for code in cast.hospitals.values() if not region.hospital(code)]
        table = Table.grid(padding=(0, 2))
        table.add_column(style="bold")
        for row in ("published", "assumed", "generated", "players"):
            text = say(f"drill.{row}", scenario=scenario, made_up=made_up, players=cast.players)
            table.add_row(say(f"drill.{row}_label"), text)
        self.console.print(say("drill.heading", scenario=scenario, seed=seed), style="bold")
        self.console.print(table, "")

    def show(self, happenings: Iterable[Happening]) -> None:
        for happening in happenings:
            if isinstance(happening, Mishap):
                self._line(happening.at, happening.text, "yellow")
            elif isinstance(happening, Typed):
                if self._traffic or self._stage.is_player(happening.person):
                    self._line(
                        happening.at, say("drill.said", who=happening.person.name, text=happening.text)
                    )
            elif self._traffic:
                message = happening.message
                self._line(happening.at, say("drill.told", who=message.to, text=message.text), "dim")

    def progress(self) -> RenderableType:
        stage, patients = self._stage, self._stage.patients
        bound_for_hospital = sum(casualty.hospital is not None for casualty in stage.casualties)
        left = [p for p in patients if p.hospital and not p.on_scene]
        bars = {
            "known": (len(patients), len(stage.casualties)),
            "moved": (len(left), bound_for_hospital),
            "arrived": (sum(p.status is Status.ARRIVED for p in patients), bound_for_hospital),
        }
        table = Table.grid(padding=(0, 2))
        for name, (done, total) in bars.items():
            table.add_row(say(f"drill.{name}"), ProgressBar(total, done, width=40), f"{done}/{total}")
        level = stage.cast.region.plan.label(stage.incident.level)
        clock = say("drill.clock", time=self._clock(stage.now), minute=self._minutes(), level=level)
        return Group("", Text(clock, style="bold"), table)

    def debrief(self, *, stopped: bool) -> None:
        patients = self._stage.patients
        arrived = [patient for patient in patients if patient.status is Status.ARRIVED]
        result = say(
            "drill.result",
            stopped=stopped,
            minutes=self._minutes(),
            recorded=len(patients),
            size=len(self._stage.casualties),
            arrived=len(arrived),
            released=sum(patient.status is Status.RELEASED for patient in patients),
            dead=sum(patient.category is Category.DECEASED for patient in patients),
            unaccounted=len(unaccounted(self._stage.incident)),
        )
        loads = Counter(patient.hospital for patient in arrived).most_common()
        text = f"\n{result}\n{say('drill.loads', loads=loads)}".rstrip()
        self.console.print(text, soft_wrap=not self.console.is_terminal)

    def _line(self, at: datetime, text: str, style: str = "") -> None:
        # A player's message could hold a terminal's escape codes.
        plain = "".join(char if char.isprintable() else " " for char in text)
        self.console.print(f"{self._clock(at)}  {plain}", style=style, soft_wrap=True)

    def _clock(self, time: datetime) -> str:
        return f"{time.astimezone(self._stage.cast.region.timezone):%H:%M}"

    def _minutes(self) -> int:
        return self._stage.elapsed // timedelta(minutes=1)
