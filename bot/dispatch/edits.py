"""An edited or deleted message is never carried out as a second command: its sender is asked."""

from bot import asking, phrases, privacy
from bot.dispatch import private
from bot.language.tokens import Cursor
from bot.ledger.changes import Change
from bot.ledger.questions import Matter, Option, Pins
from bot.request import Request
from prompts import say


def changes_of(request: Request, key: str | None, lines: list[str]) -> list[Change]:
    """What these lines of a message did, latest first."""
    squashed = {_squashed(line) for line in lines}
    made = request.turn.ledger.changes.by_author.get(request.sender.id, [])
    return [c for c in reversed(made) if c.source == key and _squashed(_typed(request, c)) in squashed]


def _typed(request: Request, change: Change) -> str:
    kept = (incident.identities.typed for incident in request.turn.ledger.incidents.values())
    return next((lines[change.number] for lines in kept if change.number in lines), change.line)


def _squashed(line: str) -> str:
    return "".join(Cursor(line).words()).removeprefix("drill")


def offer(request: Request, old: list[str], new: list[str]) -> None:
    key = request.message.revises
    old, new = private.separate(request, old), private.separate(request, new)
    made = request.turn.ledger.changes.by_author.get(request.sender.id, [])
    # The lines in force, which are not the latest text's if an earlier edit was declined.
    standing = [_typed(request, change) for change in made if change.source == key]
    same = {_squashed(line): line for line in [*old, *standing] if line in standing or line in new}
    new = [same.get(_squashed(line), line) for line in new]
    gone = [line for line in standing if line not in new]
    added = [line for line in new if line not in standing and line not in old]
    for line in list(added):
        if number := private.stray_number(request.for_line(line)):
            request.refuse(say("private.stray", number=number))
            added.remove(line)
    shown = privacy.quotable_lines(request.turn, [*standing, *old]) | privacy.quotable_lines(
        request.turn, new
    )
    removed = {form for line in old if line not in new for form in (line, shown[line])}
    for question in request.turn.ledger.questions.put_to(request.sender.id):
        waits = question.matter in (Matter.LINE, Matter.IDENTITY, Matter.BEDS, Matter.OTHER)
        if waits and (question.subject == key or question.line in removed):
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
        old=[phrases.quote(shown[line]) for line in gone],
        new=[phrases.quote(shown[line]) for line in added],
    )
    about = "\n".join(shown[line] for line in added or gone)
    request.for_line(about).ask(text, options, Matter.OTHER, key or "", hangs=bool(added))
