"""One drill from its declaration to its close. It has a ledger of its own, in memory."""

from datetime import datetime, timedelta

from adapters.drills import hospitals, scene, transport
from adapters.drills.cast import Cast
from adapters.drills.scenario import Scenario
from adapters.drills.stage import GLANCE, Happening, Script, Stage
from bot.ledger.incidents import Phase
from bot.ledger.questions import Matter
from bot.region.roles import COMMAND, CONTROL, Role
from bot.summaries.exceptions import unaccounted
from prompts import say

_OVERTIME = timedelta(minutes=60)  # After the scenario's own minutes, before the director gives up.
_PLAYERS_CHANCE = timedelta(minutes=3)  # To end the drill themselves.


class Drill:
    def __init__(self, scenario: Scenario, cast: Cast, seed: int, start: datetime) -> None:
        self.stage = stage = Stage(scenario, cast, seed, start)
        self._taken = 0
        for player in cast.players:
            stage.cue(player, say("cue.briefing", player=player))
        estimate = round(len(scene.at_scene(stage)), -1)
        stage.act(cast.director, "declare", scenario=scenario, estimate=estimate)
        for script in self._scripts():
            stage.begin(script)

    @property
    def over(self) -> bool:
        return self.stage.incident.status is Phase.CLOSED

    def run_until(self, time: datetime) -> None:
        self.stage.run(time, lambda: not self.over)

    def news(self) -> list[Happening]:
        """What has happened since this was last asked."""
        news = self.stage.happenings[self._taken :]
        self._taken += len(news)
        return news

    def end(self) -> None:
        """Closes it, whoever is left."""
        self._declare(Phase.CLOSED)

    def _scripts(self) -> list[Script]:
        stage, cast = self.stage, self.stage.cast
        scripts = [
            scene.triage(stage),
            scene.counts(stage),
            scene.releases(stage),
            transport.crews(stage),
            hospitals.arrivals(stage),
            hospitals.walk_ins(stage),
            hospitals.outcomes(stage),
            self._direct(),
        ]
        if not cast.is_played(Role.MEDCOMM):
            scripts.append(transport.medcomm(stage))

        codes = [hospital.code for hospital in cast.region.hospitals]
        simulated = [code for code in codes if not stage.is_player(cast.holder(Role.HOSPITAL, code))]
        culprits = self._culprits(simulated)
        for code in simulated:
            silent, clumsy = code in culprits[:1], code in culprits[1:2]
            scripts.append(hospitals.bed_reports(stage, code, silent=silent, clumsy=clumsy))
        return scripts + [hospitals.diversion(stage, code) for code in culprits[-1:]]

    def _culprits(self, simulated: list[str]) -> list[str]:
        """Hospitals to misbehave. One whose figures the scenario sets is spared."""
        scenario, cast = self.stage.scenario, self.stage.cast
        scripted = [*scenario.capacity, *([scenario.false_full.hospital] if scenario.false_full else [])]
        spared = {cast.hospitals[part] for part in scripted}
        spared |= {hospital.code for hospital in cast.region.hospitals if hospital.mutual_aid}
        candidates = [code for code in simulated if code not in spared]
        return self.stage.random.sample(candidates, min(3, len(candidates)))

    def _direct(self) -> Script:
        stage = self.stage
        limit = timedelta(minutes=stage.scenario.minutes) + _OVERTIME
        yield scene.at_scene(stage)[-1].appears + timedelta(minutes=2)
        while stage.elapsed < limit and any(patient.on_scene for patient in stage.patients):
            yield GLANCE
        yield from self._offer(Phase.CLEAR)
        yield stage.casualties[-1].appears + GLANCE - stage.elapsed
        while stage.elapsed < limit and unaccounted(stage.incident):
            yield GLANCE
        yield from self._offer(Phase.CLOSED)

    def _offer(self, phase: Phase) -> Script:
        stage = self.stage
        leaders = [player for player in stage.cast.players if player.roles & (CONTROL | COMMAND)]
        if leaders and stage.incident.status is not phase:
            for leader in leaders:
                stage.act(leader, "end", phase=phase)
            yield _PLAYERS_CHANCE
        self._declare(phase)

    def _declare(self, phase: Phase) -> None:
        stage, director = self.stage, self.stage.cast.director
        if stage.incident.status not in (phase, Phase.CLOSED):
            stage.act(director, "end", phase=phase)
            for question in stage.questions(director):
                if question.matter is Matter.PHASE:
                    stage.answer(director, question)
