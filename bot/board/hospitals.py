"""Each hospital's beds, with how far its figures can be trusted."""

from dataclasses import dataclass
from datetime import datetime

from bot import polling
from bot.board.lens import Lens
from bot.capacity import Figure, figures
from bot.ledger.hospitals import Diversion
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category
from bot.turn import Turn


@dataclass(frozen=True, slots=True)
class HospitalRow:
    code: str
    name: str
    beds: dict[Category, Figure]
    reported_at: datetime | None  # Of its oldest figure.
    stale: bool
    asked_at: datetime | None  # A poll that it has yet to answer.
    silent: bool  # It has had time to.
    diversion: Diversion | None
    inbound: int
    sent: int  # Inbound and arrived.
    untriaged: int  # They take no bed.


def rows(turn: Turn, lens: Lens, incident: Incident) -> list[HospitalRow]:
    if not lens.sees_beds:
        return []
    sharing = [each for each in turn.ledger.incidents.values() if each.id in lens.incidents]
    codes = [lens.hospital] if lens.hospital else [*polling.involved(turn), *incident.facilities]
    return [_row(turn, code, incident, sharing) for code in dict.fromkeys(codes)]


def _row(turn: Turn, code: str, incident: Incident, sharing: list[Incident]) -> HospitalRow:
    ledger, hospital = turn.ledger, turn.region.hospital(code)
    beds = figures(ledger, turn.region, code)
    asked_at = ledger.polling(code).silent_since if polling.active(ledger) else None
    return HospitalRow(
        code=code,
        name=hospital.name if hospital else incident.facilities.get(code, code),
        beds=beds,
        reported_at=min((figure.at for figure in beds.values() if figure.at), default=None),
        stale=any(figure.stale(turn.region, turn.now) for figure in beds.values()),
        asked_at=asked_at,
        silent=asked_at is not None and ledger.polling(code).reminded,
        diversion=incident.diversions.on.get(code),
        inbound=sum(each.roll.inbound_count(code) for each in sharing),
        sent=sum(each.roll.load[code, category] for each in sharing for category in (*Category, None)),
        untriaged=sum(each.roll.load[code, None] for each in sharing),
    )
