"""The example region with a station at every desk, and a record of all that would be transmitted."""

from dataclasses import replace

from bot.messages import Address
from tests.scene import Scene, example_region


class RadioScene(Scene):
    def __init__(self):
        region = example_region()
        people = (
            replace(person, addresses=(*person.addresses, Address("aprs", f"N0C{number:03}")))
            for number, person in enumerate(region.people)
        )
        super().__init__(replace(region, people=tuple(people)))
        self.on_air = []

    def transmit(self, who, text):
        station = self.region.person(who).addresses[-1]
        return self.say(who, text, sender=station, chat=station)

    def keep(self, outcome):
        self.on_air += filter(None, (message.on_air for message in outcome.outgoing))
        return super().keep(outcome)


def aired(heard, to):
    """What would be transmitted to one person, a line for each fact."""
    return [line for message in heard if message.to == to for line in (message.on_air or "").splitlines()]
