"""Far less than mcibot does: one fixed word order, and no signature, roles, duplicates, undo or timers."""

import re

from rapidsms.contrib.handlers import KeywordHandler
from rapidsms.router import lookup_connections, send

from .models import Hospital, Patient, Received

_LINE = re.compile(r"(\d+) ([IDM]) (.+) to (\w+) unit (\w+)")


class Tag(KeywordHandler):
    keyword = "tag"

    def handle(self, text: str) -> None:
        Received.objects.create(sender=self.msg.connections[0].identity, text=self.msg.raw_text)
        tag, category, description, code, unit = _LINE.match(text).groups()
        hospital = _hospital(code)
        Patient.objects.create(
            tag=tag, category=category, description=description, hospital=hospital, unit=unit
        )
        hospital.beds -= 1
        hospital.save(update_fields=["beds"])
        self.respond(f"{tag} {category}, {description}, to {code} by {unit}. {hospital.beds} beds left.")
        send(f"On the way: {tag} {category}, {description}, by {unit}.", hospital.nurse)


def _hospital(code: str) -> Hospital:
    try:
        return Hospital.objects.select_related("nurse__backend").get(code=code)
    except Hospital.DoesNotExist:
        return Hospital.objects.create(code=code, nurse=lookup_connections("sms", [code])[0], beds=999)
