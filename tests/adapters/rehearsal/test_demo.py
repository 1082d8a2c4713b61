import io
import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from rich.console import Console

from adapters.rehearsal.demo.drill import Drill
from adapters.rehearsal.demo.hospitals import DRIVE_TIME
from adapters.rehearsal.demo.screen import Screen
from adapters.rehearsal.demo.terminal import Keyboard
from bot.region.loader import example_region_path, load_region

PATIENT = "tag 4821 I M 34 to VCMC unit M12"


class Demo:
    def __init__(self):
        region = load_region(example_region_path())
        self.console = Console(file=io.StringIO(), width=80)
        self.screen = Screen(self.console, region)
        self.drill = Drill(region, self.screen, datetime(2026, 3, 2, 22, tzinfo=UTC))
        self.drill.open()

    def type(self, *lines):
        """What these lines add to the screen, unwrapped."""
        self.console.file = io.StringIO()
        for line in lines:
            self.drill.type(line)
        return " ".join(self.console.file.getvalue().split())

    def patients(self):
        return self.drill.rehearsal.ledger_json()["incidents"][-1]["patients"]

    def immediate_beds(self, code):
        return self.drill.rehearsal.ledger_json()["hospitals"][code]["beds"]["immediate"]["left"]


@pytest.fixture
def demo():
    return Demo()


def test_the_opening_collects_every_bed_count_within_one_screen(demo):
    hospitals = demo.drill.rehearsal.ledger_json()["hospitals"]
    assert [code for code, hospital in hospitals.items() if hospital["source"] != "report"] == ["CHLA"]
    assert demo.console.file.getvalue().count("\n") <= 18


@pytest.mark.parametrize("first", [[], ["tag 77 D F 20"], ["tag 77 D F 20 to CMH"], ["vcmc: 2 4 6"]])
def test_following_the_guide_leads_to_an_arrival_and_a_summary(demo, first):
    shown = demo.type(*first)
    for _ in range(6):
        shown += demo.type(demo.drill.hint.line)
        demo.drill.run_for(DRIVE_TIME)
    assert [patient["status"] for patient in demo.patients()] == ["arrived"]
    assert "MEDCOMM> status" in shown
    assert "whole loop" in demo.drill.hint.text


async def test_tab_and_enter_send_the_suggested_line(demo):
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("\t\rquit\r")
        await Keyboard(demo.drill, demo.screen).run()
    assert [(patient["tag"], patient["hospital"]) for patient in demo.patients()] == [("4821", "VCMC")]


def test_after_closing_the_guide_offers_another_drill(demo):
    demo.type("close")
    demo.type(demo.drill.hint.line)
    incidents = demo.drill.rehearsal.ledger_json()["incidents"]
    assert [incident["status"] for incident in incidents] == ["closed", "active"]


def test_a_diverted_patient_arrives_at_the_new_hospital(demo):
    demo.type(PATIENT, "divert 4821 to LRHMC", "wait 1")
    assert [(patient["status"], patient["hospital"]) for patient in demo.patients()] == [("arrived", "LRHMC")]


def test_later_polls_do_not_hand_back_beds_or_overrule_figures_entered_by_hand(demo):
    demo.type(PATIENT, "beds SVH 9 9 9", "wait 25")
    assert (demo.immediate_beds("VCMC"), demo.immediate_beds("SVH")) == (2, 9)


def test_a_hospital_that_the_user_speaks_for_is_no_longer_simulated(demo):
    assert "VCMC's phone is yours" in demo.type(PATIENT, "vcmc: 7 4 6")
    assert "VCMC>" not in demo.type("wait 25")
    assert demo.patients()[0]["status"] == "en_route"


def test_a_real_incident_ends_the_drill_and_is_answered_too(demo):
    demo.type("mci Harbor Blvd, bus crash", "wait 1")
    assert demo.immediate_beds("VCMC") == 3
    assert demo.drill.rehearsal.ledger_json()["hospitals"]["VCMC"]["source"] == "report"


def test_a_misspelt_speaker_sends_nothing_but_a_colon_is_not_always_a_speaker(demo):
    assert demo.type("vcmd: 2 4 6") == 'Not sent: unknown person "vcmd". Did you mean "vcmc"?'
    assert "MEDCOMM> update: [bold]road closed" in demo.type("update: [bold]road closed")


@pytest.mark.parametrize("line", ["wait", "wait soon", "wait 9999", "wait -1"])
def test_a_bad_wait_moves_no_clock(demo, line):
    before = demo.drill.rehearsal.now
    assert '"wait 10"' in demo.type(line)
    assert demo.drill.rehearsal.now == before


def test_piped_lines_are_played_and_nothing_is_left_behind(tmp_path):
    command = [sys.executable, "-c", "from adapters.cli import main; main()", "demo"]
    done = subprocess.run(command, input=f"{PATIENT}\n\n", capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    assert re.search(r"to MEDCOMM +DRILL.*4821 Immediate, male 34", done.stdout)
    assert re.search(r"to VCMC +DRILL.*4821.*VCMC> +4821 here", done.stdout, re.DOTALL)
