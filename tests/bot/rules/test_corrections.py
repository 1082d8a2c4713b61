import pytest

LINE = "tag 4821 I M 34 to VCMC unit M12"


@pytest.mark.parametrize(
    ("who", "line"),
    [
        ("medcomm", "tag 5001 D F 20 to CMH"),
        ("medcomm", "tag 4821 D"),
        ("medcomm", "divert M12 to CMH"),
        ("medcomm", "fix 4821 tag 4812"),
        ("medcomm", "void 4821"),
        ("cmh", "arrived 4821"),
        ("cmh", "arrived 9999"),
        ("svh", "walkin 3 minor"),
        ("vcmc", "0 1 1"),
        ("ic", "level 3"),
        ("base", "facility SBCH Cottage"),
        ("medcomm", "clear"),
    ],
)
def test_undo_restores_the_ledger_and_says_what_it_took_back(scene, who, line):
    scene.say("transport", LINE)
    before = scene.json()
    scene.say(who, line)
    assert scene.json() != before
    assert line in scene.say(who, "undo")[who]
    assert scene.json() == before


def test_undo_goes_back_line_by_line(scene):
    scene.say("medcomm", f"{LINE}; tag 4821 D")
    scene.say("medcomm", "undo")
    assert scene.patient("4821", "category") == "immediate"
    assert "NOT coming" in scene.say("medcomm", "undo")["vcmc"]
    assert not scene.patients


def test_undo_is_refused_after_someone_elses_change(scene):
    scene.say("medcomm", LINE)
    scene.say("vcmc", "4821 here")
    assert scene.say("medcomm", "undo").kinds == {"medcomm": "refusal"}
    assert scene.patient("4821", "status") == "arrived"


def test_undo_never_skips_over_what_cannot_be_taken_back(scene):
    scene.say("medcomm", f"{LINE}\nupdate road is closed")
    assert scene.say("medcomm", "undo").kinds == {"medcomm": "refusal"}
    assert "4821" in scene.patients


def test_a_mistaken_declaration_can_be_undone_until_it_has_patients(quiet):
    quiet.say("medcomm", "mci Pier")
    assert "declared in error" in quiet.say("medcomm", "undo")["vcmc"]
    quiet.say("medcomm", "mci Harbor")
    quiet.say("triage", "tag 5001 D F 20")
    assert quiet.say("medcomm", "undo").kinds == {"medcomm": "refusal"}


def test_a_hospital_hears_only_the_net_change_of_one_message(scene):
    heard = scene.say("medcomm", f"{LINE}; divert 4821 to CMH")
    assert heard.kinds == {"medcomm": "reply", "cmh": "notice"}


def edit(scene, old, new, who="medcomm"):
    scene.say(who, old)
    return scene.say(who, new, revises=scene.last.key, original=old)


def test_an_edit_waits_for_an_answer_and_is_then_one_correction(scene):
    assert edit(scene, LINE, LINE.replace("34", "63")).kinds == {"medcomm": "question"}
    assert scene.patient("4821", "age") == 34
    heard = scene.say("medcomm", "1")
    assert scene.patient("4821", "age") == 63
    assert heard["vcmc"].startswith("Update: 4821 Immediate, male 63")
    assert scene.beds("VCMC") == (3, 1, 0, 2)


def test_an_edited_tag_number_leaves_one_patient(scene):
    edit(scene, f"tag 5001 D F 20\n{LINE}", f"tag 5001 D F 20\n{LINE.replace('4821', '4812')}")
    scene.say("medcomm", "1")
    assert set(scene.patients) == {"5001", "4812"}


def test_a_deleted_message_stands_until_it_is_taken_back(scene):
    assert "still recorded" in edit(scene, LINE, "")["medcomm"]
    scene.say("medcomm", "1")
    assert not scene.patients


def test_an_edit_is_not_applied_over_a_later_change(scene):
    edit(scene, LINE, LINE.replace("VCMC", "CMH"))
    scene.say("vcmc", "4821 here")
    assert "NOT applied" in scene.say("medcomm", "1")["medcomm"]
    assert scene.patient("4821", "hospital", "status") == ("VCMC", "arrived")


@pytest.mark.parametrize(("old", "new"), [("lunch is here", "lunch is there"), (LINE, LINE.upper() + ".")])
def test_an_edit_that_changes_nothing_gets_no_reply(scene, old, new):
    assert not edit(scene, old, new, "transport in ops")


@pytest.mark.parametrize(
    ("edited", "removed"), [("tag 5001 I M 43", False), ("tag 5002 I M 34", True), ("tag I M 34", True)]
)
def test_an_edit_says_so_when_it_leaves_its_patient_removed(scene, edited, removed):
    edit(scene, "tag 5001 I M 34", edited)
    assert ("5001 is removed" in scene.say("medcomm", "1")["medcomm"]) == removed
    assert ("5001" in scene.patients) != removed
