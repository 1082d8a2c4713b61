"""An edited or deleted message is never carried out as a second command: its sender is asked."""

from bot import asking, phrases
from bot.language.tokens import Cursor
from bot.ledger.changes import Change
from bot.ledger.questions import Matter, Option, Pins
from bot.request import Request
from prompts import say


def changes_of(request: Request, key: str | None, lines: list[str]) -> list[Change]:
    """What these lines of a message did, latest first."""
    squashed = {_squashed(line) for line in lines}
    made = request.turn.ledger.changes.by_author.get(request.sender.id, [])
    return [c for c in reversed(made) if c.source == key and _squashed(c.line) in squashed]


def _squashed(line: str) -> str:
    return "".join(Cursor(line).words()).removeprefix("drill")


def offer(request: Request, old: list[str], new: list[str]) -> None:
    key = request.message.revises
    made = request.turn.ledger.changes.by_author.get(request.sender.id, [])
    # The lines in force, which are not the latest text's if an earlier edit was declined.
    standing = [change.line for change in made if change.source == key]
    same = {_squashed(line): line for line in [*old, *standing] if line in standing or line in new}
    new = [same.get(_squashed(line), line) for line in new]
    gone = [line for line in standing if line not in new]
    added = [line for line in new if line not in standing and line not in old]
    for question in request.turn.ledger.questions.put_to(request.sender.id):
        waits = question.matter in (Matter.LINE, Matter.IDENTITY, Matter.BEDS, Matter.OTHER)
        if waits and (question.subject == key or (question.line in old and question.line not in new)):
            asking.close(request.turn, question)
    if not gone and not added:
        return
    pins = Pins(revises=key, replaces="\n".join(gone) or " ")
    options = [
        Option(say("edit.apply", deleted=not added), "\n".join(added) or None, pins),
        Option(say("edit.leave")),
    ]
    text = say(
        "edit.question",
        old=[phrases.quote(line) for line in gone],
        new=[phrases.quote(line) for line in added],
    )
    request.for_line("\n".join(added or gone)).ask(text, options, Matter.OTHER, key or "", hangs=bool(added))
