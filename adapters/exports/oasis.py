"""The little that the two OASIS formats share."""

from datetime import datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from adapters.exports.case import Case, printable
from adapters.exports.document import Document


def add(parent: Element, path: str, text: object = None) -> Element:
    """Makes each element of a path such as `a/b`, and returns the last."""
    for name in path.split("/"):
        parent = SubElement(parent, name)
    if text is not None:
        parent.text = printable(str(text))
    return parent


def timestamp(case: Case, time: datetime) -> str:
    """CAP forbids "Z" and fractions, and writes UTC as -00:00."""
    return case.local(time).isoformat(timespec="seconds").replace("+00:00", "-00:00")


def finish(root: Element) -> Document:
    indent(root)
    return Document(tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")
