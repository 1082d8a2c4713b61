"""What a line that is no command may have meant. It is offered, and never assumed."""

import re

from bot import asking, phrases
from bot.commands import COMMANDS, KEYWORDS
from bot.commands.lookup import context, names_patient, open_incidents
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.arrival import Arrival
from bot.language.noise import PHONE_NUMBER
from bot.language.patient_line import read_fields
from bot.language.tags import looks_like_tag, read_tag
from bot.language.tokens import Cursor
from bot.ledger.questions import Matter, Option, Pins
from bot.request import Request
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
# Commands with their keyword somewhere other than first.
_REORDERED = (
    (
        r"(?:we(?: are|'re)? )?(?:now |going |still )?(on|off) (?:diversion|divert)\b\W*(.*)",
        r"diversion \1 \2",
    ),
    (r"we need (.+)", r"need \1"),
    (r"(\w?[0-9]+) (?:is |was |has )?(admitted|discharged|died|(?:in|to) surgery)\W*", r"dispo \1 \2"),
    (r"(\w?[0-9]+) (?:is )?ready(?: to load)?\W*", r"ready \1"),
    (r"([0-9]{4,}) (?:departed|left)\W*", r"depart \1"),
    (r"([0-9]{4,}) released\W*", r"release \1"),
    (r"([0-9]{3,}) (?:signed )?ama\W*", r"release \1 ama"),
    (r"([a-z]+[0-9]+) (?:is )?(?:staged|in staging)\W*", r"stage \1"),
    (r"(burn|kid) surge\W*", r"surge \1"),
)
_SUGGESTED = Pins(sure=("suggested",))


def offer(request: Request, arrival: Arrival) -> bool:
    """Whether there was anything to suggest."""
    reordered = _reordered(request)
    if reordered and request.own_hospital:
        # A person must hear of it even if the question is never answered.
        request.reply(pass_to_base(request, request.line))
    line = reordered or _arrival_meant(request, arrival) or _keyword_meant(request) or _patient_meant(request)
    if line:
        _suggest(request, line)
    return bool(line)


def withdraw(request: Request) -> None:
    """Retyping a line answers what was suggested for it, unless a tag or a figure was left out."""
    said = set(Cursor(request.line).words())
    for question in request.turn.ledger.questions.put_to(request.sender.id):
        for meant in (option.line for option in question.options if option.pins == _SUGGESTED):
            keyword, *rest = Cursor(meant or "").tokens
            if keyword.word == request.keyword and said.issuperset(t.word for t in rest if t.has_digit):
                asking.close(request.turn, question)


def _reordered(request: Request) -> str | None:
    for pattern, meant in _REORDERED:
        match = re.fullmatch(pattern, request.line, re.I)
        if match and COMMANDS[meant.split()[0]].allows(request) and "?" not in request.line:
            return match.expand(meant).strip()
    return None


def _arrival_meant(request: Request, arrival: Arrival) -> str | None:
    """A tag alone that the hospital does not expect, or one beside a word that is nearly `arrived`."""
    if not request.own_hospital or arrival.doubtful:
        return None
    tokens = request.cursor.tokens[:12]
    names = [t.word.upper() for t in tokens if looks_like_tag(t) or names_patient(request, t)]
    others = [
        t.word for t in tokens if t.word.upper() not in names and t.word not in ("we", "is", "and", "just")
    ]
    nearly = all(word in _MAY_MEAN_ARRIVED or words.nearest(word, ("arrived", "here")) for word in others)
    return f"arrived {' '.join(names)}" if names and nearly and "where" not in others else None


def _keyword_meant(request: Request) -> str | None:
    cursor = request.cursor
    word, rest = cursor.peek().word, cursor.fork(1).rest()
    allowed = [
        keyword for keyword, command in KEYWORDS.items() if command.allows(request) and len(keyword) > 2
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
    place = next((place for place, token in enumerate(tokens) if looks_like_tag(token)), None)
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
