"""Whatever is done on the board is a message to the desk, as if its person had texted it."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial

from adapters.web.host import Host
from bot.desk import Desk
from bot.desk.records import load_outgoing
from bot.messages import Address, Incoming, Outgoing
from bot.sign_in import WEB, Session
from storage import recall


@dataclass(frozen=True, slots=True)
class Result:
    answers: list[Outgoing]
    repeated: bool  # The person must hear of it, in case they meant a second patient.


async def carry_out(host: Host, session: Session, key: str, text: str, button: str | None) -> Result:
    """A browser that never got its answer sends the same key again, which changes nothing more."""
    chat = Address(WEB, session.digest[:16])
    now = await host.run(lambda _, now: now)
    message = Incoming(f"{chat}:{key}", session.address, chat, text, now, addressed=True, button=button)
    caused = await host.submit(message)
    before = [] if caused else await host.run(partial(_caused_before, message=message))
    return Result([outgoing for outgoing in caused + before if chat in outgoing.route], bool(before))


def _caused_before(desk: Desk, now: datetime, message: Incoming) -> list[Outgoing]:
    with desk.store.read() as transaction:
        rows = recall.caused_by(transaction, message.sender.channel, message.key)
    return [load_outgoing(row) for row in rows]
