"""A courier on a simulated clock, with providers that do as they are told."""

import heapq
from itertools import count

from bot.courier import Courier
from bot.courier.letter import Letter, read_reference
from bot.messages import Address, Kind, Outgoing, Priority

PHONE = Address("sms", "+18055550121")
OTHER_PHONE = Address("sms", "+18055550122")
CALL = Address("voice", "+18055550121")
SLACK = Address("slack", "U0DUTY")
TELEGRAM = Address("telegram", "1001")
GROUP = Address("telegram", "-5001")


class Simulation:
    def __init__(self, channels=("sms", "voice", "slack", "telegram"), segments_per_second=1):
        self.courier = Courier(channels, segments_per_second)
        self.now = 1000.0
        self.faults = {}  # By address: an error, or a list of them to use up.
        self.latency = {}
        self.attempts = []  # The second, and the parcel.
        self.arrived = []
        self.letters = {}
        self._started = self.now
        self._trips = []
        self._numbers = count(1)

    def post(self, text, *route, priority=Priority.ROUTINE, to=None, **details):
        route = route or (PHONE,)
        outgoing = Outgoing(to or route[0].id, route, Kind.NOTICE, text, priority, **details)
        letter = Letter(next(self._numbers), outgoing)
        self.letters[letter.id] = letter
        self.courier.add(letter, self.now)
        return letter

    def run(self, seconds):
        end = self.now + seconds
        while self.now < end:
            while self._trips and self._trips[0][0] <= self.now:
                _, _, trip, error = heapq.heappop(self._trips)
                self.courier.finish(trip, error, self.now)
            for trip in self.courier.dispatch(self.now):
                self._send(trip)
            landing = self._trips[0][0] if self._trips else end
            self.now = min(end, self.now + 1, self.courier.next_try, landing)

    def receipt(self, parcel, receipt):
        for stamp in read_reference(parcel.reference)[0]:
            self.courier.hear(self.letters[stamp.id], stamp, receipt, "30003", self.now)

    def texts(self, address=None):
        return [parcel.text for _, parcel in self.arrived if address in (None, parcel.address)]

    def times(self, address):
        return [second for second, parcel in self.attempts if parcel.address == address]

    def _send(self, trip):
        address = trip.parcel.address
        error = self.faults.get(address)
        if isinstance(error, list):
            error = error.pop(0) if error else None
        attempt = (round(self.now - self._started, 3), trip.parcel)
        self.attempts.append(attempt)
        if error is None:
            self.arrived.append(attempt)
        lands = self.now + self.latency.get(address, 0)
        heapq.heappush(self._trips, (lands, len(self.attempts), trip, error))
