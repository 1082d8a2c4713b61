from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import cache

import pytest

from adapters.drills.cast import choose_cast
from adapters.drills.drill import Drill
from adapters.drills.scenario import find_scenario, scenarios
from adapters.drills.stage import Typed
from adapters.drills.switchboard import Switchboard
from adapters.exports.case import open_case, read_entries
from adapters.exports.report.hospitals import loads
from adapters.rehearsal.rehearsal import Sent
from bot.ledger.patients import Category, Origin, Status
from bot.messages import Incoming
from bot.summaries.exceptions import unaccounted
from tests.adapters.exports.story import form
from tests.scene import example_region

START = datetime(2026, 3, 2, 22, tzinfo=UTC)


def run(name, seed=1, players=()):
    scenario = find_scenario(name)
    drill = Drill(scenario, choose_cast(example_region(), scenario, players), seed, START)
    drill.run_until(START + timedelta(hours=6))
    assert drill.over
    return drill.stage


played = cache(run)


def paperwork(stage):
    return open_case(read_entries(stage.rehearsal.desk.store), stage.cast.region, 1, stage.now)


def carried(stage):
    return [patient for patient in stage.patients if patient.departed_at]


def is_trauma(stage, patient):
    return "trauma" in stage.cast.region.hospital(patient.hospital).capabilities


def severe(patients):
    return [patient for patient in patients if patient.category is Category.IMMEDIATE]


@pytest.mark.parametrize("name", scenarios())
def test_every_casualty_is_accounted_for_and_the_beds_reconcile(name):
    stage = played(name)
    assert len(stage.patients) == stage.scenario.size
    assert unaccounted(stage.incident) == []
    assert form(paperwork(stage), "reconciliation").verdict.startswith("Reconciled")


@pytest.mark.parametrize("name", scenarios())
def test_people_misbehave_and_no_message_has_a_real_address(name):
    stage = played(name)
    assert {mishap.kind for mishap in stage.mishaps} >= {
        "silence",
        "slip",
        "walk_ins",
        "diversion",
        "duplicate",
    }
    assert sum(patient.twin for patient in stage.patients) == 1
    sent = [happening.message for happening in stage.happenings if isinstance(happening, Sent)]
    assert {address.channel for message in sent for address in message.route} == {"console"}
    assert [message.text for message in sent if message.kind == "refusal"] == []


def test_a_nurse_whose_beds_ran_together_into_a_tag_says_that_no_patient_was_meant():
    stage = run("boston", seed=21)
    assert 'A typing slip: "4710".' in [mishap.text for mishap in stage.mishaps]
    assert paperwork(stage).unanswered == []


def test_oxnard():
    stage = played("oxnard")
    taken = carried(stage)
    assert (len(taken), len({patient.hospital for patient in taken}), len(severe(taken))) == (28, 6, 4)
    at_vcmc = [patient for patient in taken if patient.hospital == "VCMC"]
    assert (len(at_vcmc), len(severe(at_vcmc))) == (9, 3)
    assert sum(patient.status is Status.RELEASED for patient in stage.patients) == 23


def test_chatsworth():
    stage = played("chatsworth")
    taken = carried(stage)
    assert sum(patient.category is Category.DECEASED for patient in stage.patients) == 25
    assert (len(taken), sum(patient.air for patient in taken), len(severe(taken))) == (98, 34, 57)
    to_trauma = [patient.hospital for patient in severe(taken) if is_trauma(stage, patient)]
    to_community = [patient.hospital for patient in taken if not is_trauma(stage, patient)]
    assert (len(to_trauma), len(set(to_trauma)), len(to_community), len(set(to_community))) == (53, 8, 34, 9)


def test_glendale():
    stage = played("glendale")
    taken = carried(stage)
    community = [patient for patient in taken if not is_trauma(stage, patient)]
    assert (len(taken), len(community), len(severe(taken)), len(severe(community))) == (106, 75, 25, 14)


def test_amsterdam():
    stage = played("amsterdam")
    percents = sorted(load.percent for load in loads(paperwork(stage)))
    assert (percents[:3], percents[-4:]) == ([0, 0, 0], [133, 150, 167, 213])
    assert len({patient.hospital for patient in stage.patients}) == 14
    assert sum(patient.sent_on_from is not None for patient in stage.patients) == 3


def test_aurora():
    stage = played("aurora")
    assert Counter(patient.origin for patient in stage.patients) == {Origin.SCENE: 20, Origin.WALK_IN: 40}
    assert sum("police car" in patient.injuries for patient in stage.patients) == 27
    assert max(patient.departed_at for patient in carried(stage)) - START <= timedelta(minutes=52)


def test_boston():
    stage = played("boston")
    assert len(carried(stage)) == 118
    assert sorted(Counter(p.hospital for p in stage.patients).values()) == [10, 15, 17, 21, 23, 28, 29]


def test_las_vegas():
    stage = played("las-vegas")
    assert Counter(patient.hospital for patient in stage.patients) == {"VCMC": 212, "LRHMC": 104}
    reports = stage.incident.beds.wards["LRHMC", Category.MINOR]
    lie = next(place for place, report in enumerate(reports) if report.reported == 0)
    assert reports[lie + 1].at - reports[lie].at >= timedelta(minutes=15)


def test_the_seed_decides_everything_that_is_typed():
    def typed(stage):
        return [(each.at, each.text) for each in stage.happenings if isinstance(each, Typed)]

    assert typed(run("aurora")) == typed(played("aurora")) != typed(run("aurora", seed=2))


def test_nobody_types_for_a_player_and_the_drill_ends_even_if_they_do_nothing():
    players = ("triage", "vcmc", "crew", "staging", "treatment", "duty")
    stage = run("oxnard", players=players)
    assert not {each.person.id for each in stage.happenings if isinstance(each, Typed)} & set(players)
    cues = [
        each.message.text
        for each in stage.happenings
        if isinstance(each, Sent) and each.message.to == "triage"
    ]
    assert sum(text.startswith("DRILL You find tag") for text in cues) == 51


def test_players_who_are_not_triage_are_cued_as_patients_reach_them():
    stage = run("oxnard", players=("vcmc", "crew", "staging", "treatment"))
    cues = " ".join(each.message.text for each in stage.happenings if isinstance(each, Sent))
    assert all(
        cue in cues for cue in ("through your door", "loaded;", "reports to staging", "refuses transport")
    )


async def test_a_player_who_asks_for_the_board_is_told_that_there_is_none():
    scenario = find_scenario("oxnard")
    drill = Drill(scenario, choose_cast(example_region(), scenario, ["duty"]), 1, START)
    switchboard, phone = Switchboard(drill.stage), drill.stage.cast.players[0].addresses[0]
    drill.news()
    await switchboard.receive(Incoming("1", phone, phone, "board", datetime.now(UTC)))
    [answer] = switchboard.for_players(drill.news())
    assert answer.text.startswith("DRILL This drill has no board.")
