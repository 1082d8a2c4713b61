"""The docs stay true: their conversations are played, and their links followed."""

import re
from datetime import date
from pathlib import Path

import pytest

from adapters import reference
from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import parse_transcript, read_transcript
from bot.courier.gsm import segments, to_gsm
from tests.scene import example_region

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def conversation(page):
    """A page's `chat` blocks are one conversation. `-> WHO: TEXT` is a whole message that a line caused."""
    return "".join(re.findall(r"^```chat\n(.*?)^```", page.read_text(), re.M | re.S))


@pytest.mark.parametrize("page", [page for page in PAGES if conversation(page)], ids=lambda page: page.name)
def test_the_bot_says_what_the_docs_show(page):
    rehearsal = Rehearsal(example_region())
    paragraphs = [
        p.strip().split("\n  -> ") for p in re.split(r"^(?=\d\d:\d\d)", conversation(page), flags=re.M)[1:]
    ]
    entries = parse_transcript(
        "\n".join(typed for typed, *_ in paragraphs), rehearsal.region, date(2026, 3, 2)
    )
    for entry, (_, *shown) in zip(entries, paragraphs, strict=True):
        sent = [" ".join(f"{each.message.to}: {each.message.text}".split()) for each in rehearsal.step(entry)]
        for message in shown:
            assert " ".join(message.split()) in sent


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_command_reference_is_current():
    assert (ROOT / "docs/commands.md").read_text() == reference.page(), "run make docs"


def test_the_oxnard_example_ends_with_the_published_figures_and_short_messages():
    rehearsal = Rehearsal(example_region())
    sent = rehearsal.play(read_transcript(ROOT / "examples/oxnard.txt", rehearsal.region))
    [incident] = rehearsal.ledger_json()["incidents"]
    arrived = [patient for patient in incident["patients"] if patient["status"] == "arrived"]
    at_vcmc = [patient["category"] for patient in arrived if patient["hospital"] == "VCMC"]
    assert (incident["status"], len(arrived), len({p["hospital"] for p in arrived})) == ("closed", 28, 6)
    assert sum(patient["status"] == "released" for patient in incident["patients"]) == 23
    assert (len(at_vcmc), at_vcmc.count("immediate")) == (9, 3)
    assert not [each for each in sent if each.message.kind == "refusal"]
    routine = [
        e.message.text for e in sent if e.message.kind in ("notice", "poll") and "\n" not in e.message.text
    ]
    assert [text for text in routine[8:] if segments(to_gsm(text)) > 1] == []
