"""What goes first, what goes together, and what need not go at all."""

from bot.channel import Receipt, TryLater
from bot.messages import Address, Button, Priority, Sheet
from storage.outbox import State
from tests.bot.courier.simulation import CALL, GROUP, OTHER_PHONE, PHONE, SLACK, TELEGRAM, Simulation

URGENT, ROUTINE, BACKGROUND = Priority


def phone(number):
    return Address("sms", f"+1805555{number:04}")


def test_the_most_urgent_text_goes_first(world):
    world.post("summary", phone(1), priority=BACKGROUND)
    world.post("read-back", phone(2))
    world.post("Immediate coming", phone(3), priority=URGENT)
    world.run(5)
    assert [(second, parcel.text) for second, parcel in world.arrived] == [
        (0, "Immediate coming"),
        (1, "read-back"),
        (2, "summary"),
    ]


def test_an_urgent_text_passes_a_backlog_that_is_already_being_sent(world):
    for number in range(60):
        world.post("poll", phone(number), priority=BACKGROUND)
    world.run(10.5)
    world.post("Immediate coming", PHONE, priority=URGENT)
    world.run(5)
    assert world.times(PHONE) == [11]


def test_old_summaries_before_an_alert_do_not_hold_up_someone_elses_notice(world):
    world.post("summary " * 1000, OTHER_PHONE, priority=BACKGROUND)
    world.post("no bed count", OTHER_PHONE, priority=URGENT)
    world.run(1)
    world.post("Immediate coming", PHONE, priority=URGENT)
    world.run(100)
    assert world.times(PHONE) == [4]
    assert world.texts()[-1] == "no bed count"


def test_sms_is_paced_by_the_segment():
    world = Simulation(segments_per_second=3)
    world.post("x " * 200, PHONE)
    world.post("short", OTHER_PHONE)
    world.run(5)
    assert world.times(OTHER_PHONE) == [1]


def test_a_backlog_is_never_given_up_while_the_channel_works(world):
    letters = [world.post("notice", phone(number), priority=URGENT) for number in range(400)]
    world.run(401)
    assert {letter.state for letter in letters} == {State.SENT}


def test_an_urgent_text_lifts_what_waits_before_it_but_not_after(world):
    world.post("someone else's", OTHER_PHONE)
    world.post("4821 Minor is coming", priority=BACKGROUND)
    world.post("4821 is now Immediate", priority=URGENT)
    world.post("summary", priority=BACKGROUND)
    world.run(5)
    assert world.texts() == ["4821 Minor is coming\n\n4821 is now Immediate", "someone else's", "summary"]


def test_nothing_overtakes_a_text_that_is_being_retried(world):
    world.faults[PHONE] = [TryLater("500")] * 2
    world.post("4821 is coming")
    world.run(0.5)
    world.post("4821 was diverted", priority=URGENT)
    world.run(10)
    assert world.texts() == ["4821 is coming\n\n4821 was diverted"]


def test_merging_drops_no_tag(world):
    notices = [f"{tag} Immediate, male 34, by M12" for tag in range(4800, 4900)]
    for notice in notices:
        world.post(notice)
    world.run(60)
    assert "\n\n".join(world.texts()).split("\n\n") == notices
    assert len(world.arrived) < 10


def test_a_real_message_never_rides_behind_the_word_drill(world):
    world.post("DRILL 4821 is coming")
    world.post("REAL incident at Rice Ave")
    world.run(5)
    assert len(world.arrived) == 2


def test_calls_are_never_merged(world):
    world.post("first", CALL)
    world.post("second", CALL)
    world.run(5)
    assert world.texts() == ["first", "second"]


def test_buttons_sheets_and_threads_stay_with_their_own_text(world):
    buttons, sheet = (Button("Same", "q1.1"),), Sheet("Rice Ave", "I 3")
    world.post("plain", SLACK)
    world.post("question", SLACK, buttons=buttons)
    world.post("summary", SLACK, sheet=sheet)
    world.post("in a thread", SLACK, thread="1.2")
    world.post("out of it", SLACK)
    world.run(10)
    assert [(parcel.text, parcel.buttons, parcel.sheet, parcel.thread) for _, parcel in world.arrived] == [
        ("plain", (), None, None),
        ("question", buttons, None, None),
        ("summary", (), sheet, None),
        ("in a thread", (), None, "1.2"),
        ("out of it", (), None, None),
    ]


def test_a_sheet_too_large_for_a_chat_gives_way_to_the_text(world):
    world.post("summary", SLACK, sheet=Sheet("Rice Ave", "row\n" * 2000))
    world.run(1)
    assert [(parcel.text, parcel.sheet) for _, parcel in world.arrived] == [("summary", None)]


def test_chats_are_paced_as_their_providers_ask(world):
    for address in (SLACK, TELEGRAM, GROUP):
        for _ in range(3):
            world.post("question", address, buttons=(Button("Same", "1"),))
    world.run(10)
    assert world.times(SLACK) == world.times(TELEGRAM) == [0, 1, 2]
    assert [round(second) for second in world.times(GROUP)] == [0, 3, 6]


def test_a_newer_summary_replaces_an_unsent_one_and_keeps_its_urgency(world):
    world.post("read-back", OTHER_PHONE)
    old = world.post("old", topic="summary", priority=URGENT)
    world.post("new", topic="summary", priority=BACKGROUND)
    world.run(5)
    assert world.texts() == ["new", "read-back"]
    assert old.state is State.SUPERSEDED


def test_a_topic_is_one_recipients_and_a_call_replaces_no_text(world):
    world.post("text", PHONE, topic="poll")
    world.post("call", CALL, topic="poll")
    world.post("another's", OTHER_PHONE, topic="poll")
    world.run(5)
    assert sorted(world.texts()) == ["another's", "call", "text"]


def test_an_old_summary_that_bounces_is_not_sent_after_a_newer_one(world):
    old = world.post("old", topic="summary")
    world.run(2)
    world.post("new", topic="summary")
    world.run(2)
    world.receipt(world.arrived[0][1], Receipt.TRY_LATER)
    world.run(30)
    assert world.texts() == ["old", "new"]
    assert old.state is State.SUPERSEDED
