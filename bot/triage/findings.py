"""What a responder has found so far. A sign that is absent has not been checked."""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf


class Method(StrEnum):
    START = "start"
    JUMPSTART = "jumpstart"
    SALT = "salt"


class Sign(StrEnum):
    """Each is true or false. Its value is the word for it in a line."""

    WALKS = "walks"
    BREATHES = "breathing"
    AIRWAY = "airway"  # Breathes once the airway is opened; in SALT, after all the life-saving steps.
    RESCUE = "rescue"  # Breathes after five rescue breaths.
    PULSE = "pulse"
    COMMANDS = "commands"
    RESPONDS = "responsive"  # To voice, or with purpose to pain.
    DISTRESS = "distress"
    BLEEDING = "bleeding"  # Major, and not controlled.
    SURVIVABLE = "survivable"
    MINOR = "minor"


@dataclass(frozen=True, slots=True)
class Span:
    """A measurement, or what is known of one: `over 30` is 30.1 and up."""

    low: float = 0
    high: float = inf

    @staticmethod
    def over(value: float) -> "Span":
        return Span(low=round(value + 0.1, 1))

    @staticmethod
    def under(value: float) -> "Span":
        return Span(high=round(value - 0.1, 1))

    def spell(self) -> str:
        return f"{self.low:g}+" if self.high == inf else f"{self.low:g}-{self.high:g}"


@dataclass(frozen=True, slots=True)
class Findings:
    signs: dict[Sign, bool] = field(default_factory=dict)
    rate: Span | None = None  # Breaths a minute.
    refill: Span | None = None  # Seconds.

    def __or__(self, newer: "Findings") -> "Findings":
        return Findings(self.signs | newer.signs, newer.rate or self.rate, newer.refill or self.refill)

    def __bool__(self) -> bool:
        return bool(self.signs or self.rate or self.refill)

    def __getitem__(self, sign: Sign) -> bool | None:
        """What was found, or else what follows from the rest."""
        return self.signs[sign] if sign in self.signs else self.implied(sign)

    def implied(self, sign: Sign) -> bool | None:
        signs = self.signs
        match sign:
            case Sign.BREATHES if Sign.AIRWAY in signs or Sign.RESCUE in signs:
                return False
            case Sign.BREATHES if self.rate or signs.get(Sign.DISTRESS) or signs.get(Sign.COMMANDS):
                return True
            case Sign.AIRWAY if Sign.RESCUE in signs:
                return False
            case Sign.WALKS if self[Sign.BREATHES] is False or signs.get(Sign.RESPONDS) is False:
                return False
            case Sign.COMMANDS if signs.get(Sign.RESPONDS) is False:
                return False
            case Sign.RESPONDS if signs.get(Sign.COMMANDS):
                return True
        return None

    @property
    def contradictory(self) -> bool:
        """A patient who was not breathing may be breathing now, but only if something was done."""
        revived = self.signs.get(Sign.AIRWAY) or self.signs.get(Sign.RESCUE)
        if self.rate and self[Sign.BREATHES] is False and not revived:
            return True
        checked = {
            sign: found for sign, found in self.signs.items() if not (revived and sign is Sign.BREATHES)
        }
        return any(self.implied(sign) not in (None, found) for sign, found in checked.items())

    def spell(self) -> str:
        """As a line that reads back to the same findings."""
        parts = [f"{sign} {'yes' if found else 'no'}" for sign, found in self.signs.items()]
        if self.rate:
            parts.append(f"rr {self.rate.spell()}")
        if self.refill:
            parts.append(f"refill {self.refill.spell()}")
        return ", ".join(parts)
