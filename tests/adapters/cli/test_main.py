import json
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from adapters.cli import main
from bot.region.loader import example_region_path, load_region
from bot.region.shipped import built_in_plans

REGION = f"--region={example_region_path()}"
STORY = """\
# One patient.
14:00 medcomm: mci Rice Ave, train derailment, 20 patients
14:00:40 vcmc: 3 6 8
14:05 medcomm: tag 4821 I M 34 to VCMC unit M12
"""


@pytest.fixture
def mcibot(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and returns what it printed: its error, if it should fail."""
    monkeypatch.chdir(tmp_path)
    Path("story.txt").write_text(STORY)

    def run(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["mcibot", *arguments])
        with pytest.raises(SystemExit) as exit:
            main()
        out, err = capsys.readouterr()
        assert (exit.value.code, out if status else err) == (status, "")
        return err if status else out

    return run


def test_version(mcibot):
    assert mcibot("--version") == f"mcibot {version('mcibot')}\n"


def test_start_up_imports_nothing_heavy():
    code = "import sys, adapters.cli; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"sqlalchemy", "pydantic", "fastapi", "openpyxl", "prompt_toolkit"} & set(modules)


@pytest.mark.parametrize("plan", built_in_plans())
def test_init_writes_a_region_that_loads_with_or_without_its_commented_examples(mcibot, plan):
    assert "mcibot serve" in mcibot("init", "new/county", "--plan", plan)
    path = Path("new/county/region.toml")
    plain = load_region(path)
    path.write_text(re.sub(r"(?m)^# (\[|\w+ = )", r"\1", path.read_text()))
    full = load_region(path)
    assert list(full.hospitals[0].initial_capacity) == [level.name for level in plain.plan.levels]
    assert (full.timers, full.messages_per_minute) == (plain.timers, plain.messages_per_minute)
    assert "TELEGRAM_BOT_TOKEN=" in Path("new/county/.env.example").read_text()


def test_init_never_overwrites(mcibot):
    Path(".env.example").write_text("mine")
    assert ".env.example: already exists" in mcibot("init", status=2)
    assert Path(".env.example").read_text() == "mine"
    assert not Path("region.toml").exists()


def test_a_contact_list_goes_into_a_new_region(mcibot):
    mcibot("init")
    Path("list.csv").write_text("Name,Role,Hospital,Cell\nNight nurse,hospital,General,805 555 0150\n")
    assert "Added night-nurse" in mcibot("roster", "import", "list.csv", "--region", "region.toml")
    assert load_region("region.toml").person("night-nurse").hospital == "GEN"


def test_replay_prints_the_conversation(mcibot):
    printed = mcibot("replay", "story.txt", REGION)
    assert re.search(r"14:05:00 medcomm: tag 4821 .*\n  -> reply to medcomm: 4821 Immediate", printed)
    assert "14:02:00 (timer)\n  -> poll to lrhmc" in printed


def test_replay_json_says_what_caused_each_message(mcibot):
    played = json.loads(mcibot("replay", "story.txt", REGION, "--json", "--date", "2026-07-01"))
    messages = [(m["time"], m["line"], m["to"], m["kind"]) for m in played["messages"]]
    assert ("2026-07-01T14:02:00-07:00", None, "svh", "poll") in messages
    assert ("2026-07-01T14:05:00-07:00", 4, "vcmc", "notice") in messages


def test_export_gives_the_ledger_that_replay_left(mcibot):
    played = json.loads(mcibot("replay", "story.txt", REGION, "--json", "--db", "sqlite:///mcibot.db"))
    del played["messages"]
    assert played["incidents"][0]["patients"][0]["tag"] == "4821"
    assert json.loads(mcibot("export", "json", REGION)) == played
    assert mcibot("export", "json", REGION, "--incident", "1", "--out", "out.json") == ""
    assert json.loads(Path("out.json").read_text()) == played


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["init", "--plan", "ventuar"], 'Did you mean "ventura"?'),
        (["init", "story.txt"], "story.txt: cannot be used as a folder"),
        (["replay", "absent.txt", REGION], "absent.txt: cannot be read"),
        (["replay", "story.txt", "--region", "story.txt"], "story.txt, line 2: not valid TOML"),
        (["replay", "story.txt", REGION, "--date", "9999-12-31"], "--date: the year"),
        (["replay", "story.txt", REGION, "--db", "sqlite:///mcibot.db"], "mcibot.db: is not empty"),
        (["export", "json", REGION, "--db", "sqlite:///absent.db"], "absent.db"),
        (["export", "json", REGION, "--incident", "2"], "no incident 2. The database holds: 1 (Rice Ave)"),
        (["export", "json", REGION, "--out", "absent/out.json"], "out.json: cannot be written"),
        (["export", "json", REGION, "--out", "mcibot.db"], "mcibot.db: is what the export reads"),
    ],
)
def test_a_mistake_is_one_message_and_status_2(mcibot, arguments, message):
    mcibot("replay", "story.txt", REGION, "--db", "sqlite:///mcibot.db")
    files = sorted(Path().iterdir())
    assert message in mcibot(*arguments, status=2)
    assert sorted(Path().iterdir()) == files
