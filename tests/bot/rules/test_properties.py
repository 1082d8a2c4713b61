from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.desk import Desk, fold
from storage import Store
from tests.scene import Scene, example_region
from tests.traffic import SENDERS, play, refold

SAID = "zero one two three four five six seven eight niner".split()
CATEGORIES = {
    "immediate": ["I", "immediate", "red"],
    "delayed": ["D", "delayed", "yellow"],
    "minor": ["M", "minor", "green"],
    "expectant": ["expectant", "grey", "gray"],
    "deceased": ["deceased", "dead", "black"],
}
SEXES = {"male": ["M", "male"], "female": ["F", "female"], "unknown": ["U"]}
INJURIES = [None, "chest pain", "open femur fx", "burns to left arm", "GCS 8"]
DISTORTIONS = [
    str,
    str.upper,
    str.lower,
    lambda text: text.replace(" ", "\u00a0"),
    lambda text: text.replace(" ", "  ") + ".",
    lambda text: "\u200b".join(text),
    lambda text: text.translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")),
    lambda text: text.translate(str.maketrans("0123456789'-", "０１２３４５６７８９’–")),
    lambda text: f"{text}\nSent from my iPhone",
]


@pytest.mark.parametrize("seed", range(12))
def test_any_traffic_keeps_beds_and_read_backs_true_and_folds_to_the_same_ledger(seed):
    scene = Scene()
    play(scene, Random(seed), 150, nonsense=seed % 3 * 0.4)
    assert scene.ledger.patients
    assert refold(scene.entries) == scene.ledger


@pytest.mark.parametrize("seed", range(3))
def test_a_redelivered_message_changes_nothing(seed):
    scene, messages = Scene(), []
    for step in range(60):
        play(scene, Random(seed * 100 + step), 1, nonsense=0.1)
        messages.append(scene.last)
    desk = Desk(Store.open(), example_region(), rehearsal=True)
    assert desk.receive(messages, scene.now)
    before = fold(desk.store)
    assert desk.receive(Random(seed).sample(messages, len(messages)), scene.now) == []
    assert desk.ledger == fold(desk.store) == before


@given(
    st.sampled_from(SENDERS),
    st.sampled_from(["", "tag ", "tag 4821 ", "beds ", "mci ", "arrived "]),
    st.text(),
)
def test_no_text_raises_or_harms_another_record(who, keyword, text):
    scene = Scene()
    scene.say("medcomm", "mci Rice Ave; tag 70707 I M 34 to VCMC")
    before = scene.patients["70707"]
    scene.say(who, keyword + text)
    assert scene.patients["70707"] == before


@st.composite
def written_patients(draw):
    def one_of(*forms):
        return draw(st.sampled_from(forms))

    tag = f"{draw(st.integers(0, 99999)):04}"
    category, sex, age = one_of(*CATEGORIES), one_of(*SEXES), draw(st.integers(1, 120))
    hospital, unit, injuries = (
        one_of(None, *example_region().hospitals),
        one_of(None, 7, 12),
        one_of(*INJURIES),
    )
    ages = [f"{age}", f"{age}yo", f"{age} y/o", f"age {age}"]
    person = [one_of(*SEXES[sex]), one_of(*ages)]
    if sex != "unknown":
        person = one_of(person, [f"{age}{sex[0].upper()}"], [f"F{age}"] if sex == "female" else person)
    parts = [one_of(*CATEGORIES[category]), *person]
    if hospital:
        parts.append(f"to {one_of(hospital.code, hospital.name, *hospital.aliases)}")
    if unit:
        parts.append(one_of(f"unit M{unit}", f"by M{unit}", f"via m-{unit}", f"medic {unit}"))
    opening = one_of(
        f"tag {tag}",
        f"tag{tag}",
        f"t {tag}",
        f"tag #{tag}",
        tag,
        f"tag {tag[:-1]}{tag[-1].replace('0', 'O')}",
    )
    opening = one_of(opening, "tag " + " ".join(SAID[int(digit)] for digit in tag) + ",")
    line = one_of(" ", ", ").join([opening, *draw(st.permutations(parts)), *filter(None, [injuries])])
    record = {"category": category, "sex": sex, "age": age, "hospital": hospital and hospital.code}
    return one_of(*DISTORTIONS)(line), tag, record | {"unit": unit and f"M{unit}"}, injuries


@settings(max_examples=400)
@given(written_patients())
def test_any_patient_in_any_style_reads_back_as_itself(written):
    line, tag, record, injuries = written
    scene = Scene()
    scene.say("medcomm", "mci Rice Ave")
    assert scene.say("medcomm", line).kinds["medcomm"] == "reply"
    assert {name: scene.patient(tag, name) for name in record} == record
    assert " ".join((scene.patient(tag, "injuries") or "").lower().split()) == (injuries or "").lower()


@given(
    st.tuples(st.integers(0, 50), st.integers(0, 200), st.integers(0, 200)),
    st.sampled_from(
        [
            *(
                "{0} {1} {2}",
                "{0}/{1}/{2}",
                "{0},{1},{2}",
                "{0}-{1}-{2}",
                "I{0} D{1} M{2}",
                "I:{0} D:{1} M:{2}",
            ),
            *(
                "{0}I {1}D {2}M",
                "green {2} red {0} yellow {1}",
                "we can take {0} immediate, {1} delayed and {2} minor",
            ),
        ]
    ),
    st.sampled_from(DISTORTIONS),
)
def test_any_bed_report_in_any_style_reads_back_as_itself(figures, style, distort):
    scene = Scene()
    scene.say("medcomm", "mci Rice Ave")
    scene.say("chla", distort(style.format(*figures)))
    assert tuple(scene.beds("CHLA", category)[0] for category in ("immediate", "delayed", "minor")) == figures
