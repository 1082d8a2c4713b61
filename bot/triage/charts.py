"""The three charts. Each gives a category with the rule that decided it, or the next thing to check.

A sign that makes a patient Immediate decides at once, though earlier steps were skipped:
someone who types `rr 34` should not first be asked whether the patient can walk.
"""

from dataclasses import dataclass

from bot.ledger.patients import Category
from bot.triage.findings import Findings, Method, Sign, Span

ADULT_RATE = 30  # Breaths a minute.
CHILD_RATE = Span(15, 45)
REFILL = 2  # Seconds.


@dataclass(frozen=True, slots=True)
class Result:
    category: Category
    rule: str  # Worded in the prompt `triage.rule_RULE`.
    overruled: str | None = None  # The rule that would make this patient Immediate, if they could not walk.


@dataclass(frozen=True, slots=True)
class Step:
    name: str  # Worded in the prompt `triage.ask_NAME`, with a line for each answer.
    answers: tuple[Findings, ...]


def assess(method: Method, found: Findings) -> Result | Step:
    if method is Method.SALT:
        return _salt(found)
    lying = _start(found) if method is Method.START else _jumpstart(found)
    urgent = lying if isinstance(lying, Result) and lying.category is Category.IMMEDIATE else None
    if found[Sign.WALKS]:
        return Result(Category.MINOR, "walks", urgent.rule if urgent else None)
    if found[Sign.WALKS] is None and not urgent:
        return _check(Sign.WALKS)
    return lying


def _check(sign: Sign, name: str | None = None) -> Step:
    return Step(name or sign.name.lower(), (Findings({sign: True}), Findings({sign: False})))


def _start(found: Findings) -> Result | Step:
    if found[Sign.BREATHES] is False:
        if found[Sign.AIRWAY] is None:
            return _check(Sign.AIRWAY)
        if found[Sign.AIRWAY] or found[Sign.RESCUE]:
            return Result(Category.IMMEDIATE, "airway" if found[Sign.AIRWAY] else "rescue")
        return Result(Category.DECEASED, "no_breath")
    if rule := _adult_danger(found):
        return Result(Category.IMMEDIATE, rule)
    if found[Sign.BREATHES] is None:
        return _check(Sign.BREATHES)
    if not found.rate or found.rate.high >= ADULT_RATE:
        return Step("adult_rate", (Findings(rate=Span(ADULT_RATE)), Findings(rate=Span.under(ADULT_RATE))))
    perfused = found.refill.high < REFILL if found.refill else found[Sign.PULSE]
    if not perfused:
        good = Findings({Sign.PULSE: True}, refill=Span.under(REFILL))
        return Step("perfusion", (good, Findings({Sign.PULSE: False}), Findings(refill=Span(REFILL))))
    if found[Sign.COMMANDS] is None:
        return _check(Sign.COMMANDS)
    return Result(Category.DELAYED, "adult_stable")


def _adult_danger(found: Findings) -> str | None:
    """The chart leaves exactly 30 breaths and exactly 2 seconds open. They count as the more urgent."""
    if found.rate and found.rate.low >= ADULT_RATE:
        return "fast" if found.rate.low > ADULT_RATE else "borderline_rate"
    if found[Sign.PULSE] is False:
        return "no_radial_pulse"
    if found.refill and found.refill.low >= REFILL:
        return "slow_refill" if found.refill.low > REFILL else "borderline_refill"
    return "no_commands" if found[Sign.COMMANDS] is False else None


def _jumpstart(found: Findings) -> Result | Step:
    if found[Sign.BREATHES] is False:
        return _child_not_breathing(found)
    if rule := _child_danger(found):
        return Result(Category.IMMEDIATE, rule)
    if found[Sign.BREATHES] is None:
        return _check(Sign.BREATHES)
    if not found.rate or found.rate.low < CHILD_RATE.low or found.rate.high > CHILD_RATE.high:
        spans = CHILD_RATE, Span.under(CHILD_RATE.low), Span.over(CHILD_RATE.high)
        return Step("child_rate", tuple(Findings(rate=span) for span in spans))
    for sign in (Sign.PULSE, Sign.RESPONDS):
        if found[sign] is None:
            return _check(sign)
    return Result(Category.DELAYED, "child_stable")


def _child_not_breathing(found: Findings) -> Result | Step:
    if found[Sign.AIRWAY] is None:
        return _check(Sign.AIRWAY)
    if found[Sign.AIRWAY]:
        return Result(Category.IMMEDIATE, "airway")
    if found[Sign.RESCUE] is not None:
        if found[Sign.RESCUE]:
            return Result(Category.IMMEDIATE, "rescue")
        return Result(Category.DECEASED, "no_rescue")
    if found[Sign.PULSE] is None:
        return _check(Sign.PULSE)
    return _check(Sign.RESCUE) if found[Sign.PULSE] else Result(Category.DECEASED, "no_breath_or_pulse")


def _child_danger(found: Findings) -> str | None:
    if found.rate and found.rate.high < CHILD_RATE.low:
        return "child_slow"
    if found.rate and found.rate.low > CHILD_RATE.high:
        return "child_fast"
    if found[Sign.PULSE] is False:
        return "no_pulse"
    return "unresponsive" if found[Sign.RESPONDS] is False else None


# What each of SALT's four checks must find, and the rule for a patient who fails it.
_SALT_CHECKS = (
    (Sign.COMMANDS, True, "no_commands"),
    (Sign.PULSE, True, "no_peripheral_pulse"),
    (Sign.DISTRESS, False, "distress"),
    (Sign.BLEEDING, False, "bleeding"),
)


def _salt(found: Findings) -> Result | Step:
    breathes = found[Sign.BREATHES] or found[Sign.AIRWAY] or found[Sign.RESCUE]
    if found[Sign.BREATHES] is False and not breathes:
        if found[Sign.AIRWAY] is None:
            return _check(Sign.AIRWAY, "life_saving")
        return Result(Category.DECEASED, "no_breath_salt")
    if failed := [rule for sign, wanted, rule in _SALT_CHECKS if found[sign] is (not wanted)]:
        if found[Sign.SURVIVABLE] is None:
            return _check(Sign.SURVIVABLE)
        if found[Sign.SURVIVABLE]:
            return Result(Category.IMMEDIATE, failed[0])
        return Result(Category.EXPECTANT, "unlikely_to_survive")
    if not breathes:
        return _check(Sign.BREATHES)
    for sign in (*(sign for sign, _, _ in _SALT_CHECKS), Sign.MINOR):
        if found[sign] is None:
            return _check(sign)
    return Result(Category.MINOR, "minor") if found[Sign.MINOR] else Result(Category.DELAYED, "not_minor")


def unweighed(method: Method, found: Findings) -> list[Sign]:
    """Dangers that were reported, and that this chart has no step for."""
    if method is Method.SALT:
        return []
    return [sign for sign in (Sign.DISTRESS, Sign.BLEEDING) if found[sign]]
