"""Patient lines that come before any incident is open."""

from dataclasses import replace

from bot import asking, phrases
from bot.commands.declaration import COMMANDS
from bot.ledger.incidents import Incident
from bot.ledger.questions import Matter, Option, Pins
from bot.messages import Kind
from bot.region.roles import Role
from bot.request import Request
from prompts import say

_SUBJECT = "held lines"


def hold(request: Request) -> None:
    """One question holds all of a sender's lines, so that one answer records them all."""
    turn = request.turn
    earlier = request.own_questions(_SUBJECT, Matter.HELD)
    lines = list(dict.fromkeys([*(line for q in earlier for line in q.line.split("\n")), request.line]))
    held = "\n".join(lines)
    if request.may(COMMANDS["mci"].roles):
        name = say("incident.unnamed", time=turn.clock(turn.at))
        opening = Option(say("held.open"), f"mci {name}\n{held}")
    else:
        opening = Option(say("held.tell_control"), held, Pins(sure=("tell control",)))
    if request.sure("tell control"):
        turn.alert([Role.BASE, Role.DUTY], say("held.alert", by=request.sender.name), None)
    # The question is asked once, however many lines the message has.
    replaced = {say("question.options", text=q.text, options=(), first=0) for q in earlier}
    request.answer.parts[:] = [p for p in request.answer.parts if not p[1].startswith(tuple(replaced))]
    request.answer.buttons = tuple(
        button
        for button in request.answer.buttons
        if not any(button.value.startswith(f"{q.id}:") for q in earlier)
    )
    text = say("held.question", lines=_quoted(lines), told=request.sure("tell control"))
    options = [opening, Option(say("held.discard"))]
    replace(request, line=held).ask(text, options, Matter.HELD, _SUBJECT, hangs=True)


def offer_held_lines(request: Request, incident: Incident) -> None:
    turn = request.turn
    for question in [asked.question for asked in turn.ledger.questions.open.values()]:
        sender = turn.roster.person(question.asked_by)
        if question.matter is not Matter.HELD or not sender:
            continue
        asking.close(turn, question)
        text = say("held.offer", name=incident.name, lines=_quoted(question.line.split("\n")))
        options = (Option(say("held.record"), question.line, Pins(incident.id)), Option(say("held.discard")))
        if sender.id == request.sender.id:
            replace(request, line=question.line).ask(text, options, Matter.LINE, _SUBJECT, hangs=True)
        else:
            id = turn.ledger.last_question + 1
            offer = replace(
                question, id=id, text=text, options=options, matter=Matter.LINE, incident=incident.id
            )
            asking.put(turn, offer, [sender], Kind.QUESTION)


def _quoted(lines: list[str]) -> str:
    return phrases.listed([phrases.quote(line) for line in reversed(lines)], 3)
