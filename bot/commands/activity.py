"""`log` and `ack`: what a position did, and that it has seen an alert."""

from bot import phrases
from bot.commands.beds import take_report
from bot.commands.declaration import command
from bot.commands.lookup import incident_of, open_incidents
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.bed_report import read_bed_report
from bot.ledger.posts import AlarmEnded
from bot.ledger.scene import Activity, Logged
from bot.region.roles import EVERYONE, Role
from bot.request import Request
from bot.telling.alarms import hearers
from prompts import say


@command("log", roles=EVERYONE, examples={Role.IC: ("log moved the treatment area upwind",)})
def log(request: Request) -> None:
    turn, incident = request.turn, incident_of(request, late=True)
    text = request.cursor.rest()
    turn.record(
        Logged(incident.id, Activity(text, turn.at, request.sender.id, tuple(sorted(request.sender.roles))))
    )
    request.reply(say("scene.logged", time=turn.clock(turn.at), text=phrases.quote(text, 100)))


@command("ack", roles=EVERYONE, examples={Role.BASE: ("ack",)}, needs_more=False)
def ack(request: Request) -> None:
    turn, subjects = request.turn, []
    for incident in open_incidents(request):
        for alarm in list(incident.alarms.values()):
            if any(person.id == request.sender.id for person in hearers(turn, incident, alarm)):
                turn.record(AlarmEnded(request.concerns(incident).id, alarm.subject, acknowledged=True))
                subjects.append(alarm.subject)
    request.reply(say("alarm.acknowledged", subjects=subjects))
    request.cursor.skip_all(words.COURTESY | {"all", "that"} | set(" ".join(subjects).lower().split()))
    if request.cursor:
        _take_the_rest(request)


def _take_the_rest(request: Request) -> None:
    """`ack 2 4 6` answers a poll as well."""
    hospital = request.own_hospital
    report = read_bed_report(request.cursor.fork())
    if hospital and report and not report.fault:
        take_report(request, hospital, report)
        return
    unread = say("alarm.unread", typed=phrases.quote(request.cursor.rest()))
    request.add_to_reply(unread, pass_to_base(request, request.line) if hospital else "")
