"""Signing in and out. Each is an event, so it holds in every process and after a restart."""

import secrets
from datetime import datetime, timedelta
from functools import partial

from bot import rules, sign_in
from bot.desk import Desk
from bot.errors import UserError
from bot.sign_in import Session
from prompts import say


def announce(desk: Desk, now: datetime, url: str) -> None:
    """Links lead to this address from now on."""
    with desk.sitting(now) as sitting:
        sitting.run(partial(rules.on_board_served, region=desk.region, url=url, now=sitting.now))


def make_link(desk: Desk, now: datetime, person: str, life: timedelta, url: str | None = None) -> str:
    token = sign_in.token_from(secrets.token_hex(16))
    with desk.sitting(now) as sitting:
        sitting.run(
            lambda ledger: rules.on_link_wanted(ledger, desk.region, person, token, life, sitting.now)
        )
    if not sign_in.usable_link(desk.ledger, desk.region, token, now):
        raise UserError(say("board.cli_no_role", person=person))
    return sign_in.link_to(url.rstrip("/") if url else desk.ledger.guests.sign_ins.url, token)


def is_usable(desk: Desk, now: datetime, token: str) -> bool:
    return sign_in.usable_link(desk.refresh(), desk.region, token, now) is not None


def use_link(desk: Desk, now: datetime, token: str) -> str | None:
    """The new session's secret. Of two browsers that race for a link, the write lock lets one win."""
    if not is_usable(desk, now, token):
        return None  # A guess takes no lock.
    secret = secrets.token_urlsafe(32)
    with desk.sitting(now) as sitting:
        sitting.run(lambda ledger: rules.on_link_used(ledger, desk.region, token, secret, sitting.now))
    return secret if find(desk, now, sign_in.digest(secret)) else None


def find(desk: Desk, now: datetime, digest: str) -> Session | None:
    return sign_in.session(desk.refresh(), desk.region, digest, now)


def sign_out(desk: Desk, now: datetime, digests: list[str]) -> None:
    with desk.sitting(now) as sitting:
        sitting.run(partial(rules.on_sign_out, region=desk.region, digests=digests, now=sitting.now))


def end_lapsed(desk: Desk, now: datetime) -> None:
    if lapsed := sign_in.lapsed(desk.ledger, desk.region, now):
        sign_out(desk, now, lapsed)
