"""`invite`, `join` and `uninvite`: mutual aid, for one incident."""

from datetime import timedelta
from hashlib import sha256

from bot import phrases
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, incident_of, need_end, need_hospital
from bot.language.tokens import Cursor
from bot.ledger.guests import GUESS_WINDOW, Guest, Invitation, Invited, Joined, Revoked, WrongCodeTried
from bot.messages import Address, Kind
from bot.region.roles import COMMAND, CONTROL, EVERYONE, SCENE, Role
from bot.request import Refused, Request
from bot.turn import Turn
from prompts import say

VALID_FOR = timedelta(hours=4)
GUESSES = 5  # From one address in an hour, against 30 ** 8 codes.
_ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # Nothing that looks like something else.
_LENGTH = 8
_LONGEST_NAME = 40
_INVITERS = CONTROL | COMMAND


def _grantable(request: Request) -> set[Role]:
    """The inviter's own roles, and those whose every power the inviter has."""
    roles = set(request.sender.roles & _INVITERS) | SCENE - {Role.MORGUE}
    if request.may(CONTROL):
        roles |= {Role.CREW, Role.RADIO}
    if Role.DUTY in request.sender.roles:
        roles |= CONTROL | {Role.HOSPITAL, Role.MORGUE, Role.REUNIFICATION}
    return roles


@command(
    "invite",
    roles=_INVITERS,
    examples={
        Role.MEDCOMM: ("invite crew",),
        Role.DUTY: ("invite crew", "invite hospital CHLA"),
        **dict.fromkeys(sorted(COMMAND), ("invite triage",)),
    },
)
def invite(request: Request) -> None:
    turn, word = request.turn, request.cursor.peek().word
    if turn.roster.guest_of(request.sender):
        raise Refused(say("guest.cannot_invite"))
    if word not in set(Role):
        raise bad_line(request, "role")
    role, grantable = Role(request.cursor.take().word), _grantable(request)
    if role not in grantable:
        raise Refused(say("guest.above_inviter", role=role, roles=sorted(grantable)))
    if request.message.group:
        raise Refused(say("guest.in_private"))
    hospital = need_hospital(request) if role is Role.HOSPITAL else None
    need_end(request)
    incident = incident_of(request)
    invitation = Invitation(
        _code(request), incident.id, role, hospital, request.sender.id, turn.now + VALID_FOR
    )
    turn.record(Invited(invitation))
    request.answer.confidential = True
    request.reply(
        say("guest.invited", i=invitation, name=incident.name, until=turn.clock(invitation.expires_at))
    )


def _code(request: Request) -> str:
    seed = f"{request.entropy} {len(request.turn.entries)}".encode()
    number = int.from_bytes(sha256(seed).digest())
    return "".join(_ALPHABET[number // len(_ALPHABET) ** place % len(_ALPHABET)] for place in range(_LENGTH))


@command("uninvite", aliases=("revoke",), roles=_INVITERS, examples={Role.MEDCOMM: ("uninvite crew",)})
def uninvite(request: Request) -> None:
    """By code or by role. Help never shows `revoke`: sent alone, it opts a phone out."""
    turn, typed = request.turn, "".join(request.cursor.words())
    if turn.roster.guest_of(request.sender):
        raise Refused(say("guest.cannot_invite"))
    incident, guests = incident_of(request), turn.ledger.guests
    meant = [
        i
        for i in guests.invitations.values()
        if i.incident == incident.id and typed in (i.code.lower(), i.role)
    ]
    if not meant:
        raise Refused(say("guest.no_such_code"))
    removed = [guest.name for guest in guests.at.values() if guest.invitation in meant]
    for invitation in meant:
        turn.record(Revoked(incident.id, invitation.code))
    request.reply(say("guest.revoked", count=len(meant), names=removed))


@command("join", roles=EVERYONE, examples={Role.CREW: ("join K7M2PQ9X Medic 31",)})
def join(request: Request) -> None:
    request.reply(say("guest.already_in", name=request.sender.name, roles=sorted(request.sender.roles)))


def admit(turn: Turn, address: Address, cursor: Cursor) -> str | None:
    """A stranger's `join`. Returns the answer, which is None once they have guessed too often."""
    guests = turn.ledger.guests
    guesses = [at for at in guests.wrong_codes.get(address, ()) if turn.now - at < GUESS_WINDOW]
    if len(guesses) >= GUESSES:
        return None
    code = cursor.take().word.upper()
    if len(code) + len(cursor.peek().word) == _LENGTH:
        code += cursor.take().word.upper()
    invitation = guests.invitations.get(code)
    valid = invitation and turn.now < invitation.expires_at and turn.region.person(invitation.inviter)
    if not invitation or not valid or invitation.incident not in turn.ledger.open:
        turn.record(WrongCodeTried(address))
        return say("guest.wrong_code", last=len(guesses) + 1 == GUESSES)
    name = " ".join(cursor.rest().split())[:_LONGEST_NAME]
    if not name:
        return say("guest.name_needed", code=code)
    incident = turn.ledger.incidents[invitation.incident]
    # The name is the guest's own claim, so it must not pass for someone on the roster.
    turn.record(Joined(Guest(guest_id(address), say("guest.name", name=name), address, invitation)))
    inviter = [person for person in turn.region.people if person.id == invitation.inviter]
    news = say("guest.joined_notice", name=phrases.quote(name), i=invitation, address=address.id)
    turn.tell(inviter, Kind.NOTICE, news, incident, confidential=True)
    return say(
        "turn.marked",
        drill=incident.drill,
        name=None,
        text=say("guest.welcome", name=incident.name, i=invitation),
    )


def guest_id(address: Address) -> str:
    return address.id if address.channel == "sms" else str(address)
