"""The demo's drill: what the user types, what the hospitals answer, and the clock between them."""

import re
from datetime import datetime, timedelta
from difflib import get_close_matches

from adapters.rehearsal.demo.guide import Guide, Hint
from adapters.rehearsal.demo.hospitals import ANSWER_TIME, SimulatedHospitals
from adapters.rehearsal.demo.phones import USER, Phones
from adapters.rehearsal.demo.screen import Screen
from adapters.rehearsal.rehearsal import Rehearsal, Sent
from adapters.rehearsal.transcript import BadEntry, Speaker, find_speaker
from bot.messages import Incoming, Outgoing
from bot.region.model import Region
from prompts import say

MAX_WAIT = 120  # Minutes.

_SPEAKER = re.compile(r"(\+?[\w.-]+)(\s+in\s+\S+?)?\s*:(.*)", re.DOTALL)


class Drill:
    def __init__(self, region: Region, screen: Screen, start: datetime) -> None:
        self.rehearsal = Rehearsal(region)
        self.rehearsal.advance(start)
        self.over = False
        self.phones = Phones()
        self._screen = screen
        self._hospitals = SimulatedHospitals(self.rehearsal)
        self._guide = Guide(self._hospitals)

    @property
    def hint(self) -> Hint:
        return self._guide.hint(self.rehearsal.desk.ledger)

    def open(self) -> None:
        """Declare the drill and collect the first bed counts, so that the user starts with figures."""
        self.type(say("demo.opening"))
        self.run_for(ANSWER_TIME)

    def type(self, line: str) -> None:
        if not line.strip():
            return
        match line.lower().split():
            case ["quit" | "exit"]:
                self.over = True
            case ["phones"]:
                self._screen.note(say("demo.phones", region=self.rehearsal.region))
            case ["wait", minutes] if re.fullmatch(r"[0-9]{1,3}", minutes) and int(minutes) <= MAX_WAIT:
                self._guide.typed(line, self.rehearsal.desk.ledger)
                self._screen.note(say("demo.waiting", minutes=int(minutes)))
                self.run_for(timedelta(minutes=int(minutes)))
            case ["wait", *_]:
                self._screen.note(say("demo.bad_wait", most=MAX_WAIT))
            case _:
                self._send(line.strip())

    def take(self, message: Incoming) -> list[Outgoing]:
        """A command from the board."""
        now, person = self.rehearsal.now, self.rehearsal.region.person_at(message.sender)
        self._screen.typed(
            now, Speaker(person.id if person else message.sender.id, message.sender), message.text
        )
        outgoing = self.rehearsal.desk.receive([message], now)
        self._show([Sent(now, None, each) for each in outgoing])
        if person:
            self.hand_over(person.id)
        return outgoing

    def hand_over(self, person: str) -> None:
        if code := self._hospitals.hand_over(person):
            self._screen.note(say("demo.handed_over", code=code))

    def run_for(self, span: timedelta) -> None:
        until = self.rehearsal.now + span
        while self.rehearsal.now < until:
            # A timer may send a poll, which must be answered before its reminder falls due.
            stops = (until, self._hospitals.next_time(), self.rehearsal.next_tick())
            self._show(self.rehearsal.advance(min(stop for stop in stops if stop)))
            if answers := self._hospitals.due():
                self._answer(answers)

    def _send(self, line: str) -> None:
        try:
            speaker, text = self._split(line)
        except BadEntry as error:
            self._screen.note(say("demo.not_sent", cause=error))
            return
        self._screen.typed(self.rehearsal.now, speaker, text)
        person = self.rehearsal.region.person_at(speaker.sender)
        self._guide.typed(text, self.rehearsal.desk.ledger)
        self.phones.typed(self.rehearsal.now, speaker.label, text)
        self._show(self.rehearsal.speak(speaker, text))
        if person:
            self.hand_over(person.id)

    def _split(self, line: str) -> tuple[Speaker, str]:
        """`vcmc: 2 4 6` is VCMC's, and `tag: 4821` the user's own; `vcmd: 2 4 6` is a slip."""
        region = self.rehearsal.region
        if found := _SPEAKER.fullmatch(line):
            who, room, text = found.groups("")
            ids = [person.id for person in region.people]
            if room or re.fullmatch(r"\+?[\d.-]{10,}", who) or get_close_matches(who.lower(), ids, 1, 0.75):
                return find_speaker(who + room, region), text.strip()
        return find_speaker(USER, region), line

    def _answer(self, answers: list[tuple[str, str]]) -> None:
        region = self.rehearsal.region
        self._screen.simulated(self.rehearsal.now, answers)
        for who, text in answers:
            self.phones.typed(self.rehearsal.now, who, text)
        sent = [
            item for who, text in answers for item in self.rehearsal.speak(find_speaker(who, region), text)
        ]
        self._show(sent)

    def _show(self, sent: list[Sent]) -> None:
        self._screen.received(sent)
        self.phones.received(sent)
        self._hospitals.watch(sent)
