"""One message: whether it is for the bot at all, and the one answer that it gets."""

from datetime import timedelta

from bot import phrases
from bot.commands import KEYWORDS, arrivals
from bot.commands.lookup import is_known, open_incidents
from bot.dispatch import answers, carriers, edits, radio, spoken, strangers, voice
from bot.dispatch.lines import carry_out, follow, read_keyword
from bot.language.bed_report import read_bed_report
from bot.language.lines import LONGEST_MESSAGE, MOST_LINES, split_lines
from bot.language.noise import is_automatic
from bot.language.tokens import Cursor
from bot.ledger.people import CommunicationsConfirmed, UnreadableCounted
from bot.messages import RADIO, Incoming, Kind, Outgoing, Priority
from bot.region.model import Person
from bot.request import Answer, Refused, Request
from bot.turn import Turn
from prompts import say

_UNREADABLE_IN_A_ROW = 3
_MUTED_FOR = timedelta(minutes=10)
_NOBODY = Person("", "", frozenset(), ())


def begin(turn: Turn, message: Incoming, entropy: str = "") -> Request | None:
    """The request, if the sender is known."""
    person = turn.roster.person_at(message.sender)
    if person is None:
        return None
    room = turn.roster.room_at(message.chat)
    turn.author, turn.present = person.id, frozenset({person.id, room.id if room else str(message.chat)})
    turn.by_radio = message.chat.channel == RADIO
    return Request(turn, person, message, Answer(), entropy=entropy)


def take(turn: Turn, message: Incoming, original: str | None, entropy: str) -> None:
    request = begin(turn, message, entropy)
    if request is None and (message.chat.channel == RADIO or message.speech):
        return  # Nobody joins by radio or by voice.
    if carriers.take_consent(turn, message, request.sender if request else None):
        return
    lines = split_lines(message.text[:LONGEST_MESSAGE])
    if request is None:
        stranger = Request(turn, _NOBODY, message, Answer())
        if not message.revises and any(
            _is_for_bot(stranger, line) for line in _not_automatic(stranger, lines)
        ):
            strangers.meet(turn, message, lines)
        return
    _confirm_test(request)
    on_air = None
    try:
        if turn.by_radio:
            on_air = radio.take(request, _not_automatic(request, lines))
        elif message.speech:
            _take_voice_note(request)
        else:
            _take_from_known(request, lines, original)
    except Refused as refusal:
        request.refuse(str(refusal))
    if not _muted(request):
        answer(request, on_air)


def _take_voice_note(request: Request) -> None:
    """In a group, people also send voice notes to each other."""
    message = request.message
    lines = spoken.typed_lines(message.text[:LONGEST_MESSAGE], request.turn.directory())
    if not message.group or message.addressed or any(_is_for_bot(request, line) for line in lines):
        voice.take(request, lines)


def _take_from_known(request: Request, lines: list[str], original: str | None) -> None:
    message = request.message
    if message.button:
        follow(request, answers.press(request, message.button))
        return
    lines = _not_automatic(request, lines)
    meant = [line for line in lines if _is_for_bot(request, line)]
    too_long = (
        len(message.text) > LONGEST_MESSAGE
        or max(len(lines), message.text.strip().count("\n") + 1) > MOST_LINES
    )
    if too_long and (meant or not message.group):
        raise Refused(say("line.too_long", characters=LONGEST_MESSAGE, lines=MOST_LINES))
    if message.revises:
        edits.offer(request, split_lines((original or "")[:LONGEST_MESSAGE]), meant)
        return
    carry_out(request, meant)
    if meant and (passed_over := [phrases.quote(line, 40) for line in lines if line not in meant]):
        request.refuse(say("line.talk", lines=passed_over))
    if message.attachment and (meant or not message.group or message.addressed):
        request.refuse(say("line.attachment"))


def _not_automatic(request: Request, lines: list[str]) -> list[str]:
    """After an automatic opening, only a line that is plainly a report or a command is a person's."""
    opens_so = bool(lines) and is_automatic(lines[0]) and not _has_substance(request, lines[0])
    return [line for line in lines if not (opens_so or is_automatic(line)) or _has_substance(request, line)]


def _has_substance(request: Request, line: str) -> bool:
    """`I'm driving 4821 to VCMC` comes from a person."""
    cursor = Cursor(line)
    report = read_bed_report(cursor.fork())
    named = request.sender.roles and any(
        is_known(request, t.word.upper()) for t in cursor.tokens if len(t.word) > 3
    )
    return cursor.peek().word in KEYWORDS or bool(named) or bool(report and not report.fault)


def _is_for_bot(request: Request, line: str) -> bool:
    if not request.message.group or request.message.addressed:
        return True
    each = request.for_line(line)
    if command := read_keyword(each):
        return command.plainly_meant is not None and command.plainly_meant(each)
    if answers.number_in(each):
        return bool(each.turn.ledger.questions.put_to(each.sender.id))
    arrival = arrivals.read(each)
    complete = (
        arrival.confirmed and not arrival.doubtful and not arrival.remark and "arrived" in each.cursor.words()
    )
    return (
        complete
        and bool(arrival.names)
        and all(len(name) > 3 and is_known(each, name) for name in arrival.names)
    )


def _confirm_test(request: Request) -> None:
    test = request.turn.ledger.communications_test
    waiting = test and request.sender.id in test.asked and request.sender.id not in test.answered
    if waiting and not request.message.group and not is_automatic(request.message.text[:LONGEST_MESSAGE]):
        request.turn.record(CommunicationsConfirmed())


def _muted(request: Request) -> bool:
    """Two machines must not talk for ever. Only answers to unreadable messages are ever held back."""
    turn, answer = request.turn, request.answer
    count, last = turn.ledger.people.unreadable.get(request.sender.id, (0, turn.now))
    if answer.read or not answer.unread:
        if count and answer.read:
            turn.record(UnreadableCounted(0))
        return False
    if turn.now - last >= _MUTED_FOR:
        count = 0
    if count >= _UNREADABLE_IN_A_ROW:
        return True
    turn.record(UnreadableCounted(count + 1))
    return False


def answer(request: Request, on_air: str | None = None) -> None:
    """It goes back where the message came from, and to the sender's other addresses if that fails."""
    turn, message, built = request.turn, request.message, request.answer
    if not built.parts:
        return
    room = turn.roster.room_at(message.chat) if message.group else None
    drills = [incident.id for incident in open_incidents(request) if incident.drill]
    route = tuple(dict.fromkeys((message.chat, *turn.roster.route(request.sender))))
    if not turn.by_radio:
        route = tuple(address for address in route if address.channel != RADIO)
    turn.outgoing.insert(
        0,
        Outgoing(
            to=room.id if room else str(message.chat) if message.group else request.sender.id,
            route=route,
            kind=built.kind,
            text="\n".join(dict.fromkeys(text for _, text in built.parts)),
            priority=Priority.URGENT if built.kind is Kind.QUESTION else Priority.ROUTINE,
            sheet=built.sheet if len(built.parts) == 1 else None,
            buttons=built.buttons,
            thread=message.thread,
            on_air=(on_air or say("radio.lost")) if turn.by_radio else None,
            author=request.sender.id,
            incident=built.incident or next(iter(drills), None),
            confidential=built.confidential,
        ),
    )
