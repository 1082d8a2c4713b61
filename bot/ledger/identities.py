"""Names and descriptions, kept apart from the patients' records so that no summary can show one."""

from dataclasses import dataclass


@dataclass
class Identities:
    pass
