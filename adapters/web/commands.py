"""Whatever is done on the board is a message to the desk, as if its person had texted it."""

from datetime import datetime
from functools import partial

from adapters.web.host import Host
from bot.desk import Desk
from bot.desk.records import load_outgoing
from bot.messages import Address, Incoming, Outgoing
from bot.sign_in import WEB, Session
from storage import recall


async def carry_out(host: Host, session: Session, key: str, text: str, button: str | None) -> list[Outgoing]:
    """The answers. A browser that never got them sends the same key again, which changes nothing more."""
    chat = Address(WEB, session.digest[:16])
    now = await host.run(lambda _, now: now)
    message = Incoming(f"{chat}:{key}", session.address, chat, text, now, addressed=True, button=button)
    caused = await host.submit(message) or await host.run(partial(_caused_before, message=message))
    return [outgoing for outgoing in caused if chat in outgoing.route]


def _caused_before(desk: Desk, now: datetime, message: Incoming) -> list[Outgoing]:
    with desk.store.read() as transaction:
        rows = recall.caused_by(transaction, message.sender.channel, message.key)
    return [load_outgoing(row) for row in rows]
