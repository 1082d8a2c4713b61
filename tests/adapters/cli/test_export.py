import subprocess
import sys
from pathlib import Path

import pytest

from adapters.cli import main
from bot.region.shipped import example_region_path
from storage import Store
from storage.copy import copy
from tests.adapters.exports.story import STORY, pages, rehearse

REGION = f"--region={example_region_path()}"
STARTS = {"csv": b"incident,", "xlsx": b"PK", "pdf": b"%PDF", "have": b"<?xml", "cap": b"<?xml"}


@pytest.fixture
def mcibot(tmp_path, monkeypatch, capsysbinary):
    """Runs the command in an empty folder, and returns its status, its output and its messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mcibot", *arguments])
        with pytest.raises(SystemExit) as exit:
            main()
        out, err = capsysbinary.readouterr()
        return exit.value.code, out, err.decode()

    return run


def keep(story):
    with Store.open("sqlite:///mcibot.db") as store:
        copy(rehearse(story).desk.store, store)


def left_behind():
    return [path.name for path in Path().iterdir() if not path.name.startswith("mcibot.db")]


@pytest.mark.parametrize("format", STARTS)
def test_each_format_goes_to_standard_output(mcibot, format):
    keep(STORY)
    status, out, err = mcibot("export", format, REGION)
    assert (status, err) == (0, "")
    assert out.startswith(STARTS[format])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pdf", "--incident=7", "--out=x.pdf"], "there is no incident 7. The database holds: 1 (Rice Ave)"),
        (["csv", "--incident=7", "--out=x.csv"], "there is no incident 7"),
        (["xlsx", "--out=nowhere/x.xlsx"], "nowhere/x.xlsx"),
        (["pdf", "--out=mcibot.db"], "is what the export reads"),
        (["cap", "--names", "--out=x.xml"], "cap never holds names"),
    ],
)
def test_a_mistake_is_one_message_and_leaves_no_file(mcibot, arguments, message):
    keep("14:00 medcomm: mci Rice Ave")
    status, out, err = mcibot("export", *arguments, REGION)
    assert (status, out, err.count("\n"), left_behind()) == (2, b"", 1, [])
    assert message in err


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_output_that_cannot_be_written_is_one_message(mcibot, format):
    keep(STORY)
    command = [sys.executable, "-c", "from adapters.cli import main; main()", "export", format, REGION]
    Path("read-only").touch()
    with Path("read-only").open() as output:
        done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("Standard output cannot be written")


def test_a_database_without_an_incident_has_no_paperwork(mcibot):
    keep("14:00")
    assert mcibot("export", "pdf", REGION) == (
        2,
        b"",
        "The database holds no incident, so there is nothing to export.\n",
    )


def test_the_latest_incident_is_the_default_but_csv_holds_them_all(mcibot):
    keep(
        "14:00 duty: mci Rice Ave\n14:01 duty: tag 4821 dead M 70\n14:02 duty: close\n"
        "15:00 duty: mci Harbor\n15:01 duty: tag 7001 I F 20\n"
    )
    assert b"Harbor" in mcibot("export", "cap", REGION)[1]
    assert b"Rice Ave" in mcibot("export", "cap", REGION, "--incident=1")[1]
    assert mcibot("export", "csv", REGION)[1].count(b"\n") == 3


def test_a_glyph_that_cannot_be_printed_is_a_warning_beside_a_whole_file(mcibot):
    keep("14:00 duty: mci Rice Ave\n14:01 duty: tag 4821 I M 34\n14:02 duty: name 4821 Place\u0378holder")
    status, _, err = mcibot("export", "pdf", REGION, "--names", "--out=x.pdf")
    assert (status, err.startswith("Warning: no font here has [U+0378]")) == (0, True)
    assert "Place[U+0378]holder" in " ".join(pages("x.pdf"))


def test_cards_for_chosen_roles(mcibot):
    assert mcibot("cards", REGION, "--role=triage", "--role=crew", "--out=cards.pdf") == (0, b"", "")
    assert [page.split()[0] for page in pages("cards.pdf")] == ["Triage", "Crew"]
