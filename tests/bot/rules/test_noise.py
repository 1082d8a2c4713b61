import pytest

from bot.messages import Address


@pytest.mark.parametrize(
    "text",
    [
        "Liked “2 4 6”",
        'Reacted 👍 to "arrived 4821"',
        "\u200a\u200b👍\u200b to “\u200aarrived 4821\u200a”\u200a",
        "Auto-reply: I am away.\n2 4 6",
        "I'm driving with Focus turned on.",
        "I'm driving with Focus turned on.\nI'll see your message when I get where I'm going.",
        "Out of office until 12/28.\nFor beds call 805 555 0100.\nFull details on our site.",
        "10-4",
        "copy that, thanks",
        "👍",
    ],
)
def test_noise_changes_nothing_and_gets_no_reply(scene, text):
    entries = len(scene.entries)
    assert not scene.say("vcmc", text)
    assert len(scene.entries) == entries


def test_a_person_who_is_driving_a_patient_is_answered(scene):
    scene.say("medcomm", "tag 4821 I M 34")
    assert "crew" in scene.say("crew", "I'm driving 4821 to VCMC").kinds


def test_a_report_after_a_line_that_sounds_automatic_still_counts(scene):
    scene.say("medcomm", "Can't talk\ntag 4821 I M 34 to VCMC unit M12")
    scene.say("vcmc", "I'm in a meeting\n4821 here")
    assert scene.patient("4821", "status") == "arrived"


def test_replies_to_a_machine_stop_but_a_readable_message_always_counts(scene):
    assert [bool(scene.say("crew", "beep boop")) for _ in range(5)] == [True, True, True, False, False]
    assert scene.say("crew", "tag 48x").kinds == {"crew": "question"}
    assert [bool(scene.say("crew", "beep boop")) for _ in range(4)] == [True, True, True, False]
    scene.wait(minutes=10)
    assert scene.say("crew", "beep boop")


def test_a_muted_hospitals_words_still_reach_base(scene):
    for _ in range(3):
        scene.say("vcmc", "hello")
    assert scene.say("vcmc", "the power is out").kinds == {"base": "notice"}


@pytest.mark.parametrize("text", ["tag 5001 D F 20 " + "x" * 4000, "tag 5001 D F 20\n" * 101])
def test_a_message_past_a_limit_is_refused_whole(scene, text):
    assert "NONE of that message" in scene.say("medcomm", text)["medcomm"]
    assert not scene.patients


def test_an_attachment_is_not_dropped_in_silence(scene):
    assert "attachments" in scene.say("medcomm", "tag 5001 D F 20", attachment=True)["medcomm"]
    assert "5001" in scene.patients


def test_a_phone_that_opts_out_is_reported_and_tried_last(scene):
    sms = Address("sms", "+18055550101")
    heard = scene.say("+18055550101", "Cancel")
    assert set(heard.kinds) == {"medcomm", "base", "duty", "ops"}
    assert "START" in heard["base"]
    assert [m.route for m in heard if m.to == "medcomm"] == [(Address("telegram", "1001"),)]
    assert scene.ledger.people.opted_out == {sms}
    assert "again" in scene.say("+18055550101", "start")["base"]
    assert not scene.ledger.people.opted_out
