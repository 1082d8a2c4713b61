"""Every branch of the three charts: in one line, and by walking through the questions."""

import re

import pytest

from bot.language.vitals import read_vitals
from bot.triage.charts import Result, assess
from bot.triage.findings import Findings, Method
from tests.scene import Scene

# Written from the charts, and not from the code: the answers in turn, by their place, and where they end.
PATHS = {
    "start": {
        "1": "minor walks",
        "221": "immediate airway",
        "222": "deceased no_breath",
        "211": "immediate borderline_rate",
        "2122": "immediate no_radial_pulse",
        "2123": "immediate borderline_refill",
        "21211": "delayed adult_stable",
        "21212": "immediate no_commands",
    },
    "jumpstart": {
        "1": "minor walks",
        "221": "immediate airway",
        "2222": "deceased no_breath_or_pulse",
        "22211": "immediate rescue",
        "22212": "deceased no_rescue",
        "212": "immediate child_slow",
        "213": "immediate child_fast",
        "2112": "immediate no_pulse",
        "21111": "delayed child_stable",
        "21112": "immediate unresponsive",
    },
    "salt": {
        "22": "deceased no_breath_salt",
        **{
            breathes + path: end
            for breathes in ("1", "21")
            for path, end in {
                "21": "immediate no_commands",
                "121": "immediate no_peripheral_pulse",
                "1111": "immediate distress",
                "11211": "immediate bleeding",
                **dict.fromkeys(("22", "122", "1112", "11212"), "expectant unlikely_to_survive"),
                "11221": "minor minor",
                "11222": "delayed not_minor",
            }.items()
        },
    },
}


def ends(method, found, path=""):
    outcome = assess(method, found)
    if isinstance(outcome, Result):
        return {path: f"{outcome.category} {outcome.rule}"}
    branches = (ends(method, found | answer, f"{path}{n}") for n, answer in enumerate(outcome.answers, 1))
    return {path: end for branch in branches for path, end in branch.items()}


@pytest.mark.parametrize("method", Method)
def test_a_chart_has_exactly_these_branches(method):
    assert ends(method, Findings()) == PATHS[method]


@pytest.mark.parametrize(("method", "path"), [(method, path) for method in PATHS for path in PATHS[method]])
def test_each_branch_by_numbered_answers(method, path):
    scene = Scene()
    text = scene.say("triage", f"triage {method}")["triage"]
    for place in path:
        numbers = re.findall(r"(?m)^\d+", text)
        text = scene.say("triage", numbers[int(place) - 1])["triage"]
    assert text.lower().startswith(f"{PATHS[method][path].split()[0]} by {method}: ")
    assert not scene.ledger.questions.open


LINES = {
    "rr 34": "immediate fast",
    "RR34": "immediate fast",
    "resps >30": "immediate fast",
    "34 breaths/min": "immediate fast",
    "respiratory rate is thirty four": "immediate fast",
    "rr 30": "immediate borderline_rate",
    "rr 29": "ask walks",
    "cant walk rr 28-32": "ask adult_rate",
    "cap refill 2 sec": "immediate borderline_refill",
    "crt 3s": "immediate slow_refill",
    "rr 20 radial pulse present cap refill 4": "immediate slow_refill",
    "rr 20 no radial pulse": "immediate no_radial_pulse",
    "pulse: absent": "immediate no_radial_pulse",
    "walk no pulse no commands yes": "immediate no_radial_pulse",
    "breathing no pulse": "immediate no_radial_pulse",
    "doesn't follow commands": "immediate no_commands",
    "unresponsive": "immediate no_commands",
    "not walking, rr 18, cap refill <2, obeys commands": "delayed adult_stable",
    "walk=n rr=20 pulse=y commands=y": "delayed adult_stable",
    "rr 20 pulse 96 follows commands": "ask walks",
    "cannot walk, breathing 24, perfusion ok, mental ok": "delayed adult_stable",
    "can walk": "minor walks",
    "walking wounded": "minor walks",
    "not breathing": "ask airway",
    "rr 0": "ask airway",
    "not breathing after airway opened": "deceased no_breath",
    "airway opened, still not breathing": "deceased no_breath",
    "not breathing, breathes after jaw thrust": "immediate airway",
    "child rr 14": "immediate child_slow",
    "kid rr 46": "immediate child_fast",
    "child cant walk rr 15 pulse alert": "delayed child_stable",
    "peds cant walk rr 45 pulse alert": "delayed child_stable",
    "child cant walk rr over 30": "ask child_rate",
    "child cant walk rr 30 pulse, not following commands": "ask responds",
    "jump start posturing": "immediate unresponsive",
    "child apneic after airway, pulse": "ask rescue",
    "child breathing after 5 rescue breaths": "immediate rescue",
    "salt not breathing": "ask life_saving",
    "salt no pulse": "ask survivable",
    "salt bleeding not controlled, likely to survive": "immediate bleeding",
    "salt resp distress, not likely to survive": "expectant unlikely_to_survive",
    "salt obeys, pulse, no distress, bleeding controlled, minor injuries": "minor minor",
}


@pytest.mark.parametrize("line", LINES)
def test_one_line(line):
    vitals = read_vitals(line)
    outcome = assess(vitals.method or Method.START, vitals.findings)
    said = f"{outcome.category} {outcome.rule}" if isinstance(outcome, Result) else f"ask {outcome.name}"
    assert (said, vitals.unread, vitals.conflicting) == (LINES[line], [], False)
    assert read_vitals(vitals.findings.spell()).findings == vitals.findings


@pytest.mark.parametrize("line", ["walks, not breathing", "pulse, no pulse", "rr 20 rr 40", "rr 20, apneic"])
def test_findings_that_contradict_each_other_decide_nothing(scene, line):
    assert "contradict" in scene.say("triage", f"triage {line}")["triage"]


def test_the_result_says_what_was_assumed_and_records_nothing(scene):
    text = scene.say("triage", "triage rr 30")["triage"]
    assert "the more urgent is taken (taken as unable to walk)" in text
    assert not scene.patients


def test_a_word_that_is_not_understood_holds_back_all_but_immediate(scene):
    assert "Minor" not in scene.say("triage", "triage barely walking")["triage"]
    text = scene.say("triage", "triage rr 40 head injury")["triage"]
    assert text.startswith("Immediate")
    assert 'Not read: "head injury"' in text


def test_a_danger_that_the_chart_passes_over_is_pointed_out(scene):
    assert "BUT check again: over 30" in scene.say("triage", "triage walking rr 40")["triage"]
    assert "does not weigh bleeding" in scene.say("triage", "triage walks, major bleeding")["triage"]


def test_with_a_tag_the_responder_records_the_category_by_number(scene):
    scene.say("triage", "triage 4821 rr 34")
    assert not scene.patients
    scene.say("triage", "1")
    assert scene.patient("4821", "category") == "immediate"


def test_age_chooses_the_chart_only_where_it_is_plain(scene):
    scene.say("triage", "tag 4821 D F 4")
    assert "JumpSTART" in scene.say("triage", "triage 4821 rr 40")["triage"]
    assert "look like a child" in scene.say("triage", "triage 12yo rr 40")["triage"]


@pytest.mark.parametrize(
    ("line", "hint"),
    [("triage 4821 red", "tag 4821"), ("triage 5 10 20", "count 5"), ("triage complete", "rr 34")],
)
def test_what_belongs_to_another_command_is_refused_with_that_command(scene, line, hint):
    [refusal] = scene.say("triage", line)
    assert refusal.kind == "refusal"
    assert hint in refusal.text


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("triage M 34 rr 20", "START: Can they walk?"),
        ("triage 34M rr 36", "Immediate by START"),
        ("triage F 6 rr 34", "JumpSTART: Can they walk?"),
        ("triage male 34 breaths", "Immediate by START"),
        ("triage 34 rr 20", 'I do not understand "34"'),
    ],
)
def test_an_age_is_not_taken_for_the_rate(scene, line, start):
    text = scene.say("triage", line)["triage"]
    assert text.startswith(start)
    assert "Not read" not in text
