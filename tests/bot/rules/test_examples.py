"""Every example that help and the reference show is carried out, as the role that it is shown to."""

import pytest

from bot.commands import COMMANDS
from tests.scene import Scene, example_region, under_plan

EXAMPLES = [
    (command, role, example)
    for command in COMMANDS.values()
    for role in sorted(command.roles & {role for person in example_region().people for role in person.roles})
    for example in command.examples_for({role})
]
# What some examples need to have happened first, beyond the common scene.
BEFORE = {
    "fill": [("vcmc", "need 5 backboards; need 2 splints; need 4 blankets")],
    "unstage": [("staging", "stage M14 als")],
    "transfer": [("vcmc", "4821 here")],
    "transfer 4821 ambulance here": [("vcmc", "4821 here; transfer 4821 to LRHMC emergent")],
    "dispo": [("vcmc", "4821 here")],
    "depart 4821 unit M4": [("vcmc", "4821 here; transfer 4821 to LRHMC emergent")],
    "fix W1 age 43": [("vcmc", "walkin D F 40")],
    "void W1": [("vcmc", "walkin D F 40")],
    "uninvite": [("medcomm", "invite crew")],
}


def holder(role):
    return next(person.id for person in example_region().people if role in person.roles)


@pytest.mark.parametrize(("command", "role", "example"), EXAMPLES, ids=[f"{r}: {e}" for _, r, e in EXAMPLES])
def test_example(command, role, example):
    scene = Scene(under_plan("san-diego") if command.keyword == "mpi" else None)
    scene.say(
        "medcomm",
        "drill Rice Ave, 20 patients" if command.keyword == "drill" else "mci Rice Ave, 20 patients",
    )
    scene.say("medcomm", "tag 4821 I M 34 to VCMC unit M12; tag 4822 D F 60; tag 4823 M F 20 to VCMC")
    for who, text in BEFORE.get(example) or BEFORE.get(command.keyword, ()):
        scene.say(who, text)
    who = holder(role)
    if command.keyword == "undo":
        scene.say(who, "beds VCMC 1 2 3" if role in ("hospital", "radio") else "name 4822 First Last")
    phone = next(each for each in scene.region.person(who).addresses if each.channel != "aprs")
    if command.keyword == "bind":
        heard = scene.say(f"{who} in ops", f"/{example}")
    else:
        heard = scene.say(who, example, sender=phone, chat=phone)
    assert heard[0].kind in ("reply", "question"), heard[0].text
    assert "Did you mean" not in heard[0].text
    assert "not understand" not in heard[0].text


@pytest.mark.parametrize("command", [c for c in COMMANDS.values() if c.needs_more], ids=lambda c: c.keyword)
def test_a_bare_keyword_gives_its_help(scene, command):
    role, examples = next(iter(command.examples.items()))
    assert examples[0] in scene.say(holder(role), command.keyword)[0].text


@pytest.mark.parametrize("person", example_region().people, ids=lambda person: person.id)
def test_help_is_short(scene, person):
    assert 0 < len(scene.say(person.id, "?")[person.id]) <= 306
