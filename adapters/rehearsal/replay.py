"""A played transcript, set out for a person or for a program."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby
from textwrap import indent

from adapters.rehearsal.rehearsal import Rehearsal, Sent
from adapters.rehearsal.transcript import Entry
from prompts import say


def replay_json(rehearsal: Rehearsal, entries: Iterable[Entry]) -> dict[str, object]:
    messages = [
        {
            "time": sent.at.astimezone(rehearsal.region.timezone).isoformat(timespec="seconds"),
            "line": sent.line,
            "to": sent.message.to,
            "kind": sent.message.kind.value,
            "text": sent.message.text,
        }
        for sent in rehearsal.play(entries)
    ]
    return {**rehearsal.ledger_json(), "messages": messages}


def replay_text(rehearsal: Rehearsal, entries: Iterable[Entry]) -> Iterator[str]:
    """A paragraph for each message typed and each timer, with what it caused."""

    def paragraph(at: datetime, cause: str, caused: list[Sent]) -> str:
        lines = [f"{at.astimezone(rehearsal.region.timezone):%H:%M:%S} {_hang(cause)}"]
        for first, recipients in fold_copies(caused):
            heading = f"{first.message.kind} to {', '.join(recipients)}"
            lines.append(f"  -> {heading}: {_hang(first.message.text)}")
        return "\n".join(lines) + "\n"

    for entry in entries:
        for at, timed in groupby(rehearsal.advance(entry.at), lambda sent: sent.at):
            yield paragraph(at, say("cli.timer"), list(timed))
        if entry.speaker:
            caused = rehearsal.speak(entry.speaker, entry.text, entry.line)
            yield paragraph(entry.at, f"{entry.speaker.label}: {entry.text}", caused)


def fold_copies(messages: Iterable[Sent]) -> list[tuple[Sent, list[str]]]:
    """Each distinct message once, with everyone who got it."""
    folded: dict[object, tuple[Sent, list[str]]] = {}
    for sent in messages:
        _, recipients = folded.setdefault((sent.at, sent.message.kind, sent.message.text), (sent, []))
        recipients.append(sent.message.to)
    return list(folded.values())


def _hang(text: str) -> str:
    return indent(text, " " * 9).lstrip()
