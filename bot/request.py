"""One line from one sender, and the single answer that all the lines of a message build up."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from bot import asking, phrases, privacy
from bot.language.lines import LONGEST_MESSAGE, split_lines
from bot.language.tokens import Cursor
from bot.ledger.incidents import Incident
from bot.ledger.questions import Matter, Option, Pins, Question
from bot.messages import Button, Incoming, Kind, Outgoing, Sheet
from bot.region.model import Person
from bot.region.roles import Role, Roles
from bot.turn import Turn
from prompts import say

_QUOTE_LENGTHS = (40, 60)


class Refused(Exception):
    """The line changes nothing more. The text tells the sender why."""


class Unreadable(Refused):
    """Nothing in the line was understood, so it may come from a machine."""


class Waiting(Exception):
    """The line goes no further until a question, already asked, is answered."""


@dataclass
class Answer:
    parts: list[tuple[Kind, str]] = field(default_factory=list)
    buttons: tuple[Button, ...] = ()
    sheet: Sheet | None = None
    incident: int | None = None
    confidential: bool = False
    read: int = 0  # Lines.
    unread: int = 0

    @property
    def kind(self) -> Kind:
        kinds = {kind for kind, _ in self.parts}
        return next(kind for kind in (Kind.QUESTION, Kind.REPLY, Kind.REFUSAL) if kind in kinds)


@dataclass
class Request:
    turn: Turn
    sender: Person
    message: Incoming
    answer: Answer
    line: str = ""  # Without any name, so that it may be quoted.
    cursor: Cursor = field(default_factory=lambda: Cursor(""))  # After the keyword.
    keyword: str = ""
    pins: Pins = field(default_factory=Pins)
    entropy: str = ""
    typed: str = ""  # The line in full, if a name was taken out of it. Never to be shown.
    private: bool = False  # It is a private command's.

    def for_line(self, line: str, pins: Pins | None = None) -> "Request":
        return replace(
            self, line=line, cursor=Cursor(line), keyword="", pins=pins or Pins(), typed="", private=False
        )

    def may(self, roles: Roles) -> bool:
        return not self.sender.roles.isdisjoint(roles)

    @property
    def own_hospital(self) -> str | None:
        return self.sender.hospital if Role.HOSPITAL in self.sender.roles else None

    @property
    def only_hospital(self) -> str | None:
        """The sender's hospital, if they may see nothing beyond it."""
        return self.own_hospital if self.sender.roles == {Role.HOSPITAL} else None

    def concerns(self, incident: Incident) -> Incident:
        self.answer.incident = incident.id
        return incident

    def reply(self, *parts: str | None, sheet: Sheet | None = None) -> None:
        self.answer.parts.append((Kind.REPLY, phrases.sentence(*parts)))
        self.answer.sheet = sheet

    def add_to_reply(self, *notes: str) -> None:
        parts = self.answer.parts
        if notes and parts and parts[-1][0] is Kind.REPLY:
            parts[-1] = Kind.REPLY, phrases.sentence(parts[-1][1], *notes)
        elif notes:
            self.reply(*notes)

    def refuse(self, text: str) -> None:
        """For one part of a line, when the rest goes on."""
        self.answer.parts.append((Kind.REFUSAL, text if self.line else self._without_names(text)))

    def _without_names(self, refusal: str) -> str:
        """A refusal of the message as a whole quotes lines that nothing has screened."""
        text = self.message.text[:LONGEST_MESSAGE]
        shown = privacy.quotable_lines(self.turn, split_lines(text))
        if all(line == safe for line, safe in shown.items()):
            return refusal
        for line, safe in {text: "; ".join(shown.values()), **shown}.items():
            for longest in _QUOTE_LENGTHS:
                refusal = refusal.replace(phrases.quote(line, longest), phrases.quote(safe, longest))
        return refusal

    def confide(self, text: str) -> None:
        """Answer with names, apart from the reply: that may reach a group, or fall back on the radio."""
        message = self.message
        route = privacy.private_route(self.turn, self.sender, message)
        if not route:
            raise Refused(say("private.no_route", group=message.group, channel=message.chat.channel))
        in_place = route[0] == message.chat
        self.turn.send(
            Outgoing(
                to=self.sender.id,
                route=route,
                kind=Kind.REPLY,
                text=text,
                thread=message.thread if in_place else None,
                author=self.sender.id,
                incident=self.answer.incident,
                confidential=True,
            )
        )
        if not in_place:
            by = route[0].channel
            self.reply(
                say("private.sent_privately", group=message.group, channel=message.chat.channel, by=by)
            )

    def sure(self, check: str) -> bool:
        return check in self.pins.sure

    def again(self, label: str, check: str | None = None, **pins: object) -> Option:
        """An option that carries out this same line, with one more thing settled."""
        sure = (*self.pins.sure, check) if check else self.pins.sure
        settled = replace(self.pins, incident=self.answer.incident or self.pins.incident, sure=sure)
        return Option(label, self.typed or self.line, replace(settled, **pins))  # type: ignore[arg-type]

    def ask(
        self,
        text: str,
        options: Sequence[Option],
        matter: Matter,
        subject: str,
        *,
        patient: int | None = None,
        hangs: bool = False,
        avoid: Collection[int] = (),
    ) -> None:
        """Replaces the sender's open question on the same matter, unless the line is the same again."""
        incident = self.answer.incident
        id = self.turn.ledger.last_question + 1
        for earlier in self.own_questions(subject, matter):
            if (earlier.line, earlier.options) == (self.line, tuple(options)):
                id = earlier.id
            elif not self.private:  # Two private lines can look alike, and be about two people.
                asking.close(self.turn, earlier)
        question = Question(
            id, text, tuple(options), matter, subject, self.sender.id, self.line, incident, patient, hangs
        )
        first = asking.pose(self.turn, question, [self.sender], avoid)[self.sender.id]
        self.answer.parts.append((Kind.QUESTION, asking.worded(question, first)))
        self.answer.buttons += asking.buttons(question, first)

    def confirm(
        self, text: str, label: str, check: str, matter: Matter, subject: str, *, hangs: bool = False
    ) -> None:
        """Go on only once the sender has said yes."""
        if not self.sure(check):
            options = [self.again(label, check), Option(say("question.no"))]
            self.ask(text, options, matter, subject, hangs=hangs)
            raise Waiting

    def own_questions(self, subject: str, *matters: Matter) -> list[Question]:
        return [
            question
            for question in self.turn.ledger.questions.put_to(self.sender.id)
            if question.asked_by == self.sender.id
            and question.subject == subject
            and question.matter in matters
            and question.incident in (None, self.answer.incident)
        ]
