"""Names and descriptions, kept apart from the patients' records so that no summary can show one.

Whoever reads these must first ask `bot.reunification` who may know them.
"""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.patients import Sex

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True, slots=True)
class Naming:
    text: str
    by: str
    at: datetime


@dataclass(frozen=True, slots=True)
class Identity:
    namings: tuple[Naming, ...] = ()  # One from each person who gave a name, since they may disagree.
    description: str | None = None
    withheld: bool = False  # Their whereabouts must not be given out.

    @property
    def name(self) -> str | None:
        """Where people disagree, every name given: the bot picks none."""
        names = {naming.text.casefold(): naming.text for naming in self.namings}
        return " / ".join(names.values()) or None


@dataclass(frozen=True, slots=True)
class Uninjured:
    """Involved but not hurt, and so never a patient."""

    number: int
    time_in: datetime
    name: str | None = None
    age: float | None = None
    sex: Sex | None = None
    phone: str | None = None
    notes: str | None = None
    time_out: datetime | None = None
    void: bool = False


@dataclass
class Identities:
    patients: dict[int, Identity] = field(default_factory=dict)  # By the patient's id; voided ones too.
    uninjured: dict[int, Uninjured] = field(default_factory=dict)  # By number; no voided ones.
    last_uninjured: int = 0
    typed: dict[int, str] = field(default_factory=dict)  # Private lines in full, by their change's number.
    # Whatever was ever entered, so that free text can be checked for it at a constant cost.
    name_words: dict[str, set[str]] = field(default_factory=dict)  # Each with the others of its name.
    phones: set[str] = field(default_factory=set)  # The last seven digits.

    def of(self, patient: int) -> Identity:
        return self.patients.get(patient, Identity())

    def note(self, name: str | None, *others: str | None) -> None:
        words = _name_proper(name or "")
        for word in words:
            self.name_words.setdefault(word, set()).update(words - {word})
        for text in (name, *others):
            self.phones.update(phone_key(phone) for phone in PHONE.findall(text or ""))


def _name_proper(text: str) -> set[str]:
    """In `Placeholder Bravo says his wife`, the last three words are no name to hide."""
    words = re.findall(r"[^\W\d_]{2,}", text)
    if len(words) > 3:
        capitalised = [word for word in words if word.istitle()]
        words = capitalised if len(capitalised) > 1 else words[:2]
    return {word.casefold() for word in words}


PHONE = re.compile(
    r"(?<![\w+])(?:\+[0-9](?:[ .()-]{0,2}[0-9]){7,14}"
    r"|(?:(?:1[ .-]?)?\(?[0-9]{3}\)?[ .-]?)?[0-9]{3}[ .-]?[0-9]{4})(?!\w)"
)


def phone_key(phone: str) -> str:
    """The same with or without a country or area code."""
    return re.sub(r"[^0-9]", "", phone)[-7:]


@dataclass(frozen=True)
class IdentitySaved(Event, kind="identity_saved"):
    incident: int
    patient: int
    identity: Identity

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        identities = ledger.incidents[self.incident].identities
        identities.patients[self.patient] = self.identity
        identities.note(None, self.identity.description)
        for naming in self.identity.namings:
            identities.note(naming.text)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].identities.of(self.patient)
        return Reversal(f"identity {self.patient}", replace(self, identity=before))


@dataclass(frozen=True)
class UninjuredSaved(Event, kind="uninjured_saved"):
    incident: int
    person: Uninjured

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        identities, person = ledger.incidents[self.incident].identities, self.person
        identities.last_uninjured = max(identities.last_uninjured, person.number)
        identities.note(person.name, person.phone, person.notes)
        if person.void:
            identities.uninjured.pop(person.number, None)
        else:
            identities.uninjured[person.number] = person

    def reversal(self, ledger: "Ledger") -> Reversal:
        listed = ledger.incidents[self.incident].identities.uninjured
        before = listed.get(self.person.number) or replace(self.person, void=True)
        return Reversal(f"uninjured {self.incident} {before.number}", replace(self, person=before))


@dataclass(frozen=True)
class PrivateLineKept(Event, kind="private_line_kept"):
    """A change is worded without its private words, but an edit must be compared with all of them."""

    incident: int
    change: int
    line: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].identities.typed[self.change] = self.line
