"""A line that is no command: suggest what it may have meant, pass it to a person, or say so."""

from bot import asking, phrases
from bot.commands import COMMANDS, KEYWORDS
from bot.commands.lookup import context, is_known, open_incidents
from bot.commands.remarks import pass_to_base
from bot.dispatch.answers import still_open
from bot.language import words
from bot.language.arrival import Arrival
from bot.language.bed_report import read_bed_report
from bot.language.noise import PHONE_NUMBER
from bot.language.patient_line import read_fields
from bot.language.tags import read_tag
from bot.language.tokens import Cursor, Token
from bot.ledger.questions import Matter, Option, Pins
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Unreadable
from prompts import say

# Not slips of the thumb, but what people reach for.
_MEANT = {
    word: keyword
    for keyword, spellings in {
        "tag": "tagged",
        "undo": "cancel oops",
        "void": "delete remove",
        "send": "sent sending",
        "divert": "diverted reroute",
        "clear": "cleared",
        "close": "closed",
    }.items()
    for word in spellings.split()
}
_MAY_MEAN_ARRIVED = words.bag("got received rcvd recd in")  # Or only that the notice came.
_ABOUT_PATIENTS = ("tag", "send", "depart", "divert", "arrived", "walkin")
_ORDINARY = words.ARRIVED | words.bag(
    "will the there were and all had has bad full fine mind kind same red unit"
)
_AFTER_TAG = {"ready": "ready", "released": "release", "departed": "depart", "left": "depart"}
_ANSWERS = ("yes", "no", "y", "n")
_SUGGESTED = Pins(sure=("suggested",))


def respond(request: Request, arrival: Arrival) -> None:
    if line := _arrival_meant(request, arrival) or _keyword_meant(request) or _patient_meant(request):
        _suggest(request, line)
    elif request.own_hospital:
        _pass_on(request, request.own_hospital)
    else:
        raise _refusal(request)


def drop_suggestions(request: Request) -> None:
    """Retyping a line answers what was suggested for it, unless a tag or a figure was left out."""
    said = set(Cursor(request.line).words())
    for question in request.turn.ledger.questions.put_to(request.sender.id):
        for meant in (option.line for option in question.options if option.pins == _SUGGESTED):
            keyword, *rest = Cursor(meant or "").tokens
            if keyword.word == request.keyword and said.issuperset(t.word for t in rest if t.has_digit):
                asking.close(request.turn, question)


def is_tag(token: Token) -> bool:
    return token.is_number and len(token.word) > 3


def _arrival_meant(request: Request, arrival: Arrival) -> str | None:
    """A tag alone that the hospital does not expect, or one beside a word that is nearly `arrived`."""
    if not request.own_hospital or arrival.doubtful:
        return None
    tokens = request.cursor.tokens[:12]
    names = [t.word.upper() for t in tokens if is_tag(t) or (t.has_digit and _is_known(request, t))]
    others = [
        t.word for t in tokens if t.word.upper() not in names and t.word not in ("we", "is", "and", "just")
    ]
    nearly = all(word in _MAY_MEAN_ARRIVED or words.nearest(word, ("arrived", "here")) for word in others)
    return f"arrived {' '.join(names)}" if names and nearly and "where" not in others else None


def _keyword_meant(request: Request) -> str | None:
    """A misspelt keyword is offered, never assumed."""
    cursor = request.cursor
    word, rest = cursor.peek().word, cursor.fork(1).rest()
    after_tag = _AFTER_TAG.get(rest.lower()) if is_tag(cursor.peek()) else None
    if after_tag and request.may(COMMANDS[after_tag].roles):
        return f"{after_tag} {word}"
    allowed = [
        keyword for keyword, command in KEYWORDS.items() if request.may(command.roles) and len(keyword) > 2
    ]
    said = set(cursor.words()) - {"the", "is", "all", "scene", "incident"}
    if said in ({"clear"}, {"cleared"}, {"closed"}) and "clear" in allowed:
        return "close" if "closed" in said else "clear"
    meant = [_MEANT[word]] if _MEANT.get(word) in allowed else words.nearest(word, allowed)
    if not meant or word in KEYWORDS or word in _ORDINARY:
        return None
    command = KEYWORDS[meant[0]]
    takes_text = command.keyword in ("mci", "drill", "update")
    fits = (
        takes_text or any(token.has_digit for token in cursor.tokens[1:3]) if rest else not command.needs_more
    )
    return f"{command.keyword} {rest}".strip() if fits else None


def _patient_meant(request: Request) -> str | None:
    """A tag anywhere, with a category or a destination: too much of a patient to be let go."""
    tokens, line = request.cursor.tokens, request.line
    place = next((place for place, token in enumerate(tokens) if is_tag(token)), None)
    if place is None or not request.may(COMMANDS["tag"].roles) or PHONE_NUMBER.search(line):
        return None
    start = tokens[place - 1] if place and tokens[place - 1].word == "tag" else tokens[place]
    rest = f"{line[: start.start]} {line[tokens[place].end :]}".strip(" ,:#")
    given = read_fields(Cursor(rest), context(request)).fields
    return f"tag {tokens[place].word} {rest}" if given.category or given.hospital else None


def _suggest(request: Request, line: str) -> None:
    keyword = line.split()[0]
    incidents = open_incidents(request)
    if len(incidents) == 1:
        request.concerns(incidents[0])
    options = [Option(phrases.quote(line, 80), line, _SUGGESTED), Option(say("question.no"))]
    hangs = keyword in _ABOUT_PATIENTS
    subject = read_tag(Cursor(line, place=1)) or keyword
    request.ask(
        say("line.did_you_mean"), options, Matter.LINE if hangs else Matter.OTHER, subject, hangs=hangs
    )


def _pass_on(request: Request, hospital: str) -> None:
    about_patient = _names_patient(request)
    owes_beds = bool(request.turn.ledger.polling(hospital).silent_since and open_incidents(request))
    passed = pass_to_base(request, request.line)
    request.reply(
        say("line.from_hospital", passed=passed, about_patient=about_patient, owes_beds=owes_beds)
        if about_patient or not request.answer.read
        else passed,
        still_open(request) if request.line.lower().strip(".!") in _ANSWERS else None,
    )
    if not about_patient:
        # It is passed on whatever happens, but it may be a machine's, and then our reply must stop.
        request.answer.unread += 1
        request.answer.read -= 1


def _refusal(request: Request) -> Refused:
    cursor, about_patient = request.cursor, _names_patient(request)
    alone = len(cursor.tokens) == 1
    if alone and about_patient:
        return Refused(say("line.only_tag", tag=cursor.peek().word.upper()))
    if alone and (cursor.peek().is_number or cursor.peek().word in _ANSWERS):
        return Refused(say("question.no_such", typed=phrases.quote(request.line), open=still_open(request)))
    report = read_bed_report(cursor.fork())
    if report and report.complete and request.may(CONTROL | {Role.RADIO}):
        return Refused(say("beds.whose"))
    usual = COMMANDS["tag" if request.may(COMMANDS["tag"].roles) else "where"]
    example = usual.examples_for(request.sender.roles)[0]
    text = say("line.unread", typed=phrases.quote(request.line), example=example)
    return Refused(text) if about_patient else Unreadable(text)


def _names_patient(request: Request) -> bool:
    return any(_is_known(request, token) for token in request.cursor.tokens[:12])


def _is_known(request: Request, token: Token) -> bool:
    return (
        (len(token.word) > 2 or not token.is_number)
        and token.has_digit
        and is_known(request, token.word.upper())
    )
