"""The readers of what comes off the air, where anything at all may be heard."""

import random
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters.channels.aprs import kiss, packets
from adapters.channels.aprs.packets import Message, Verdict
from adapters.channels.aprs.repeats import WITH_ID, Repeats
from tests.providers.aprs import BOT, frame, unframe

FRAMES = st.lists(st.sampled_from(b"\x00\xc0\xdb\xdc\xddA"), min_size=1, max_size=40).map(bytes)
CALLS = st.from_regex(r"[A-Z][0-9][A-Z]{1,4}(-(1[0-5]|[1-9]))?", fullmatch=True)
TEXTS = st.text(string.printable, min_size=1, max_size=67).filter(packets.can_carry)
IDS = st.text(string.ascii_letters + string.digits, min_size=1, max_size=5)


def read(payload):
    [only] = kiss.Reader().feed(frame("N0CALL-7", payload))
    return packets.read(only)


@given(st.lists(FRAMES, max_size=5), st.integers(1, 50))
def test_frames_survive_however_the_stream_is_cut(frames, size):
    stream, reader = b"".join(map(kiss.wrap, frames)), kiss.Reader()
    cuts = (stream[start : start + size] for start in range(0, len(stream), size))
    assert [found for cut in cuts for found in reader.feed(cut)] == frames


@given(st.binary(), FRAMES)
def test_noise_does_not_cost_the_next_frame(noise, wanted):
    assert kiss.Reader().feed(noise + kiss.wrap(wanted))[-1] == wanted


@pytest.mark.parametrize("piece", [b"\x00a\xdbb", b"\x00a\xdb", b"\x01\x10", b"\x10a", b"\x00" + b"a" * 5000])
def test_a_bad_escape_a_command_another_port_and_an_endless_frame_are_dropped(piece):
    reader = kiss.Reader()
    assert reader.feed(b"\xc0" + piece) + reader.feed(b"\xc0") == []


@given(CALLS, CALLS, TEXTS, IDS)
def test_what_is_written_is_read_alike_by_this_reader_and_another(source, to, text, id):
    message = Message(source, to, text, id)
    written = packets.write(message, ["WIDE1-1"])
    assert packets.read(written) == message
    assert unframe(b"\0" + written) == (["APZMCI", source, "WIDE1-1", "RFONLY"], f":{to:9}:{text}{{{id}")


@pytest.mark.parametrize(
    ("body", "meaning"),
    [
        ("2 4 6{12\r", Message("N0CALL-7", BOT, "2 4 6", "12")),
        ("2 4 6{AB}CD", Message("N0CALL-7", BOT, "2 4 6", "AB", "}CD")),
        ("x" * 200 + "{1", Message("N0CALL-7", BOT, "x" * 200, "1")),
        ("ack12{3", Message("N0CALL-7", BOT, "ack12", "3")),
        ("acknowledged", Message("N0CALL-7", BOT, "acknowledged")),
        ("ackAB}CD", Verdict("N0CALL-7", BOT, "AB", accepted=True)),
        ("rej12", Verdict("N0CALL-7", BOT, "12", accepted=False)),
    ],
)
def test_the_forms_that_stations_send(body, meaning):
    assert read(f":{BOT.lower()}:{body}") == meaning


def test_no_damage_to_a_frame_makes_a_reader_raise():
    chance, reader, kinds = random.Random(7), kiss.Reader(), set()
    seeds = [frame("N0CALL-7", f":{BOT}:{body}", "WIDE1*") for body in ("tag 4821 I{AB}CD", "ack12")]
    for _ in range(20_000):
        damaged = bytearray(chance.choice(seeds))
        for _ in range(chance.randint(1, 4)):
            place = chance.randrange(len(damaged) + 1)
            damaged[place : place + chance.choice((0, 1, 1, 9, 99))] = chance.randbytes(chance.randint(0, 2))
        kinds |= {type(packets.read(each)) for each in reader.feed(bytes(damaged))}
    assert kinds == {Message, Verdict, type(None)}


def test_a_repeat_has_the_same_key_for_half_an_hour_and_then_is_new():
    message, repeats = Message("N0CALL-7", BOT, "2 4 6", "1"), Repeats()
    first = 5 * WITH_ID - 10
    keys = [repeats.hear(message, first + later).key for later in (0, 60, WITH_ID - 1, WITH_ID)]
    assert keys[0] == keys[1] == keys[2] != keys[3]


def test_the_next_process_comes_to_the_same_key():
    message = Message("N0CALL-7", BOT, "2 4 6", "1")
    assert Repeats().hear(message, 100).key == Repeats().hear(message, 400).key
