"""A line is rid of names before anything can quote it, store it in a record or pass it on."""

from bot import phrases, privacy
from bot.commands import KEYWORDS
from bot.commands.lookup import is_known
from bot.dispatch import answers
from bot.language.bed_report import read_bed_report
from bot.language.lines import LONGEST_MESSAGE, split_lines
from bot.language.private import cut_name, may_run_on, only_tag, read_private
from bot.language.tags import read_tag
from bot.language.tokens import Cursor
from bot.language.words import bag
from bot.ledger.questions import Matter, Option
from bot.request import Request, Unreadable, Waiting
from prompts import say

# These take the name of an incident, a place or a responder.
_NAME_OTHER_THINGS = bag("mci mpi standby drill facility use bind join invite uninvite role")
_TAKE_PROSE = bag("update log need diversion where status ?")
_OPEN_PATIENT_LINES = ("tag", "t", "fix", "send", "depart", "arrived", "patient", "pt")


def separate(request: Request, lines: list[str]) -> list[str]:
    """Gives a name a line of its own, and joins one that was typed under its keyword."""
    separated: list[str] = []
    for line in lines:
        above = read_private(separated[-1]) if separated else None
        if above and (not above.rest or only_tag(above.rest)) and _runs_on(request.for_line(line)):
            separated[-1] += f" {line}"
        else:
            separated += _with_name_apart(request, line)
    return separated


def _with_name_apart(request: Request, line: str) -> list[str]:
    """`tag 4821 I M 34 name Placeholder Bravo` would otherwise put the name among the injuries."""
    rest, name = cut_name(line)
    if not name or read_private(line):
        return [line]
    cursor = Cursor(rest)
    cursor.skip("drill")
    cursor.skip(*_OPEN_PATIENT_LINES)
    tag = read_tag(cursor)
    if not tag or (len(tag) < 3 and not is_known(request, tag)):
        return [line]
    if any(is_known(request, word.upper()) for word in cursor.words() if word[3:].isdigit()):
        return [line]  # With a second tag, the name could be either's.
    says_more = bool(cursor) or not is_known(request, tag)
    return [*([rest] if says_more else []), f"name {tag} {name}"]


def stray_number(request: Request) -> int | None:
    """The line's place in its message, if it may carry on a private one, as in a list of tags and names."""
    if not _runs_on(request):
        return None
    lines = split_lines(request.message.text[:LONGEST_MESSAGE])
    earlier = lines[: lines.index(request.line)] if request.line in lines else []
    return len(earlier) + 1 if any(read_private(line) for line in earlier) else None


def _runs_on(request: Request) -> bool:
    cursor = request.cursor
    if cursor.peek().word in KEYWORDS or read_private(request.line) or not may_run_on(request.line):
        return False
    report = read_bed_report(cursor.fork()) if request.own_hospital else None
    return not (report and not report.fault and not report.remark) and not answers.number_in(request)


def screen(request: Request) -> None:
    """Leaves `request.line` fit to be quoted. Only a private command gets to read the words taken out."""
    if private := read_private(request.line):
        request.typed, request.line, request.private = request.line, private.shown, True
        if private.misspelt:
            _suggest(request, private.keyword, private.rest)
        request.cursor = Cursor(f"{private.keyword} {private.rest}")
        return
    cursor = request.cursor.fork()
    if cursor.peek(1).word in KEYWORDS:
        cursor.skip("drill")
    command = KEYWORDS.get(cursor.peek().word)
    if command and command.keyword in _NAME_OTHER_THINGS:
        return
    prose = command.keyword in _TAKE_PROSE if command else not read_tag(cursor)
    line = privacy.without_names(request.turn, request.line, prose=prose)
    if line != request.line:
        request.typed, request.line, request.cursor = request.line, line, Cursor(line)


def _suggest(request: Request, keyword: str, rest: str) -> None:
    command, meant = KEYWORDS[keyword], f"{keyword} {rest}"
    if not rest or not command.allows(request):
        raise Unreadable(say("private.unread", typed=phrases.quote(request.line)))
    label = phrases.quote(privacy.quotable(request.turn, meant))
    request.ask(
        say("line.did_you_mean"), [Option(label, meant), Option(say("question.no"))], Matter.OTHER, keyword
    )
    raise Waiting
