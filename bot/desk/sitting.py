"""One write transaction, in which rules are run and what they decide is filed."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from bot.desk.fold import Fold
from bot.desk.records import store_entry, store_outgoing
from bot.ledger.state import Ledger
from bot.messages import Outgoing
from bot.rules import Outcome
from bot.sign_in import is_for_the_page
from storage import Transaction
from storage.journal import StoredEvent
from storage.outbox import State, StoredOutgoing

log = logging.getLogger(__name__)

Rule = Callable[[Ledger], Outcome]


@dataclass(frozen=True, slots=True)
class Decision:
    """A rule's outcome, already in its stored form, so that filing it cannot fail halfway."""

    events: list[StoredEvent]
    rows: list[StoredOutgoing]
    outgoing: list[Outgoing]


@dataclass
class Sitting:
    transaction: Transaction
    fold: Fold
    now: datetime
    queue_as: State
    outgoing: list[Outgoing] = field(default_factory=list)
    ran_rules: bool = False

    def decide(self, rule: Rule) -> Decision | None:
        """None if the rule has a bug. The ledger is then as it was before."""
        self.ran_rules = True
        try:
            outcome = rule(self.fold.ledger)
            events = [store_entry(entry) for entry in outcome.entries]
            return Decision(events, [store_outgoing(each) for each in outcome.outgoing], outcome.outgoing)
        except Exception:
            log.exception("A rule failed, and what it did was discarded")
        # Rules change the ledger as they go, so only a new fold can be trusted.
        self.fold.discard()
        self.fold.catch_up(self.transaction)
        return None

    def file(self, decision: Decision, message_id: int | None = None) -> None:
        for event in decision.events:
            self.transaction.journal.append(event, message_id)
        for row, outgoing in zip(decision.rows, decision.outgoing, strict=True):
            # The board hands over its own answers, so the courier has nothing to do.
            state = State.DELIVERED if is_for_the_page(outgoing) else self.queue_as
            self.transaction.outbox.add(row, message_id, state, self.now)
        self.fold.position = self.transaction.head.last_event
        self.outgoing += decision.outgoing

    def run(self, rule: Rule) -> bool:
        decision = self.decide(rule)
        if decision:
            self.file(decision)
        return decision is not None
