"""A number, or a button, that answers a question."""

from bot import asking, phrases
from bot.language import words
from bot.language.numbers import read_number
from bot.ledger.questions import Matter, Option
from bot.messages import Kind
from bot.request import Refused, Request
from prompts import say


def number_in(request: Request) -> int | None:
    """The line's number, if the line is one that the sender was given, alone or with its option's words."""
    cursor, questions = request.cursor.fork(), request.turn.ledger.questions
    cursor.skip("option", "number")
    number, numbering = read_number(cursor), questions.numbers_of(request.sender.id)
    if number is None or number not in numbering.given or numbering.rested(request.turn.now):
        return None
    id, place = numbering.given[number]
    label = questions.open[id].question.options[place].label if id in questions.open else ""
    echoed = {token.word for token in request.for_line(label).cursor.tokens}
    if request.own_hospital and cursor.peek().word.rstrip("s") in words.CATEGORIES:
        return None  # `1 immediate` from a hospital is a bed report.
    return (
        number
        if set(cursor.words()) <= (echoed if cursor.peek().word.isalpha() else set()) | words.COURTESY
        else None
    )


def numbers_in(request: Request) -> list[int]:
    """Several questions may be answered at once, though not by a hospital, whose `1 4 7` is its beds."""
    if number := number_in(request):
        return [number]
    tokens = request.cursor.tokens
    if request.own_hospital or not all(token.is_number for token in tokens):
        return []
    numbers = [number for token in tokens if (number := number_in(request.for_line(token.word)))]
    given = request.turn.ledger.questions.numbers_of(request.sender.id).given
    return numbers if len({given[number][0] for number in numbers}) == len(tokens) else []


def pick(request: Request, number: int) -> Option:
    return _choose(request, *request.turn.ledger.questions.numbers_of(request.sender.id).given[number])


def press(request: Request, value: str) -> Option:
    id, _, place = value.partition(":")
    if not (id.isdecimal() and place.isdecimal() and len(value) < 20):
        raise Refused(say("question.closed"))
    return _choose(request, int(id), int(place))


def _choose(request: Request, id: int, place: int) -> Option:
    turn = request.turn
    asked = turn.ledger.questions.open.get(id)
    if not asked or place >= len(asked.question.options):
        raise Refused(phrases.sentence(say("question.closed"), still_open(request)))
    if request.sender.id not in asked.first_numbers:
        raise Refused(say("question.not_yours", names=[turn.roster.name(id) for id in asked.first_numbers]))
    question, option = asked.question, asked.question.options[place]
    request.answer.incident = question.incident
    requester = turn.roster.person(question.asked_by)
    if question.matter is Matter.APPROVAL and option.line:
        return option  # Saving the destination closes it, and tells whoever asked.
    asking.close(turn, question, place)
    if question.matter is Matter.APPROVAL and requester:
        text = say("transport.declined", by=request.sender.name, tag=question.subject)
        turn.tell(
            [requester], Kind.NOTICE, text, turn.ledger.incidents.get(question.incident or 0), urgent=True
        )
    if option.line is None and not option.pins.replaces:
        request.reply(say("question.dismissed", matter=question.matter, subject=question.subject))
    return option


def still_open(request: Request) -> str:
    """The sender's open questions, for someone whose answer fitted none of them."""
    questions = request.turn.ledger.questions
    return "\n".join(
        say(
            "query.own_question",
            text=asking.worded(question, questions.open[question.id].first_numbers[request.sender.id]),
        )
        for question in questions.put_to(request.sender.id)[-3:]
        if question.options
    )
