"""The fault run: traffic on three channels, while providers fail and processes are killed."""

import asyncio
import random
import time
from collections import Counter
from dataclasses import dataclass, field

from storage import Store
from tests.faults.site import CMH, HOSPITALS, LOADING, MEDCOMM, TRANSPORT, eventually

CONTROL = [("telegram", MEDCOMM), ("slack", TRANSPORT), ("sms", LOADING)]


@dataclass
class Record:
    """What was done, as the people outside would tell it."""

    said: list = field(default_factory=list)  # Each with its channel.
    missed: set = field(default_factory=set)  # These drew no webhook and no event.
    destinations: dict = field(default_factory=dict)  # By tag.
    walk_ins: Counter = field(default_factory=Counter)
    kills: int = 0
    database_crashes: int = 0
    takeovers: list = field(default_factory=list)  # Seconds.


class Storm:
    def __init__(self, site, *, seed, messages, kills, postgres=None, fault_rate=0.05):
        self.record = Record()
        self._site = site
        self._postgres = postgres
        self._seed, self._messages, self._kills, self._fault_rate = seed, messages, kills, fault_rate
        self._dice = random.Random(seed)

    async def run(self):
        site = self._site
        await site.start()
        await site.open_incident()
        for emulator in site.providers:
            emulator.redeliver_after = 1
            emulator.chaos(self._seed, faults=self._fault_rate, duplicates=0.1)
        for round in range(1, self._kills + 1):
            await self._round(round)
        await self._calm()
        return self.record

    async def _round(self, round):
        """The kill falls in the middle of the traffic, which goes on while the process is down."""
        site, dice = self._site, self._dice
        self._break_a_phone(round)
        count = self._messages * round // self._kills - len(self.record.said)
        victim, moment = dice.choice(site.servers), dice.randrange(count // 2, count)
        crash_at = dice.randrange(moment) if self._postgres and round % 5 == 2 else None
        leader = await site.leader()
        async with asyncio.TaskGroup() as tasks:
            for number in range(count):
                self._say()
                await asyncio.sleep(dice.uniform(0, 0.06))
                if dice.random() < 0.01:
                    site.slack.drop_sockets()
                if number == crash_at:
                    await self._crash_database()
                    leader = await site.leader()
                if number == moment:
                    victim.kill()
                    self.record.kills += 1
                    tasks.create_task(self._recover(victim, was_leader=victim is leader))
            if round == self._kills:
                for emulator in site.providers:
                    emulator.chaos(self._seed)

    async def _recover(self, victim, was_leader):
        others = [server for server in self._site.servers if server is not victim]
        if others and was_leader:
            killed = time.monotonic()
            await self._site.leader(among=others)
            self.record.takeovers.append(time.monotonic() - killed)
        await victim.start()

    async def _crash_database(self):
        await asyncio.to_thread(self._postgres.crash)
        await asyncio.sleep(self._dice.uniform(0, 2))
        await asyncio.to_thread(self._postgres.start)
        self.record.database_crashes += 1

    def _break_a_phone(self, round):
        """One hospital's phone is in turn refused outright, lost by the carrier, and well."""
        twilio = self._site.twilio
        twilio.refusals.clear()
        twilio.undeliverable.clear()
        if round % 6 == 2:
            twilio.refusals[CMH] = 21614
        elif round % 6 == 3:
            twilio.undeliverable[CMH] = 30005

    def _say(self):
        dice, record, providers = self._dice, self.record, self._site.providers
        hospital, roll = dice.choice(list(HOSPITALS)), dice.random()
        channel, sender = "sms", HOSPITALS[hospital]
        if roll < 0.8:
            channel, sender = dice.choice(CONTROL)
            tag = str(100_000 + len(record.said))
            record.destinations[tag] = hospital
            text = f"tag {tag} {dice.choice('IDM')} F {dice.randint(18, 90)} to {hospital} unit M{tag[2:]}"
        elif roll < 0.9:
            # Unlike a tag line, this would have a second effect if it were carried out twice.
            record.walk_ins[hospital] += 1
            text = f"walkin D F {dice.randint(18, 90)}"
        else:
            text = f"{dice.randint(30, 50)} {dice.randint(50, 200)} {dice.randint(50, 200)}"

        missed = dice.random() < 0.05 and channel != "telegram"
        said = providers[channel].say(sender, text, missed=missed)
        record.said.append((channel, said))
        if missed:
            record.missed.add(said)
        if dice.random() < 0.05:  # An old message comes again, long after and out of order.
            channel, said = dice.choice(record.said)
            providers[channel].redeliver(said)

    async def _calm(self):
        site, record = self._site, self.record
        await site.leader()
        site.slack.drop_sockets()  # Slack's history is otherwise read only every few minutes.

        def drained():
            with Store.open(site.db, read_only=True) as store, store.read() as transaction:
                stored = transaction.head.last_message > len(record.said)
                return stored and not transaction.outbox.waiting() and not transaction.outbox.receipts(0, 1)

        async def quiet():
            for _ in range(6):  # For longer than the emulators wait to repeat a receipt.
                await asyncio.sleep(0.3)
                if not all(said.acked or said in record.missed for _, said in record.said) or not drained():
                    return False
            return True

        await eventually(quiet, "every message to be stored and the outbox to empty", patience=600)
        for server in site.servers:
            assert await server.stop() == 0
