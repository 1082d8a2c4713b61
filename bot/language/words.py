"""The vocabulary that the readers share."""

from collections.abc import Iterable

from rapidfuzz.distance import OSA

from bot.ledger.patients import Category, Sex


def bag(words: str) -> frozenset[str]:
    return frozenset(words.split())


CATEGORIES = {
    word: category
    for category, spellings in {
        Category.IMMEDIATE: "i immediate red 🔴 🟥",
        Category.DELAYED: "d delayed yellow 🟡 🟨",
        Category.MINOR: "m minor green 🟢 🟩",
        Category.EXPECTANT: "expectant grey gray",
        Category.DECEASED: "deceased dead black",
    }.items()
    for word in spellings.split()
}
# Suggested, never assumed.
NEARLY_CATEGORIES = {
    word: category
    for category, spellings in {
        Category.IMMEDIATE: "imm immed imed immd critical crit urgent reds",
        Category.DELAYED: "del delay dly yel ylw yellows",
        Category.MINOR: "min grn minimal greens",
        Category.EXPECTANT: "exp expect",
        Category.DECEASED: "dec doa died blk expired",
    }.items()
    for word in spellings.split()
}
SEXES = {
    word: sex
    for sex, spellings in {
        Sex.MALE: "m male man boy",
        Sex.FEMALE: "f female fem woman girl lady",
        Sex.UNKNOWN: "u unknown unk",
    }.items()
    for word in spellings.split()
}
# As fractions of a year.
AGE_UNITS = {
    word: years
    for years, spellings in {
        1: "y yo yr yrs year years",
        1 / 12: "mo mos mth mths month months",
        7 / 365: "wk wks week weeks",
        1 / 365: "day days",
    }.items()
    for word in spellings.split()
}
LABELS = bag("to unit by via eta step at age")
UNIT_KINDS = bag("medic med ambulance amb rescue engine bus")
MINUTES = bag("min mins minute minutes")
ARRIVED = bag("arrived arrive arrives arrival arrivals arr arrvd here")
COURTESY = bag("please pls plz thanks thx ty")
CANCELS = bag("cancel cancelled canceled")
HEDGES = bag(
    "not no never maybe possibly possible poss probably prob likely almost nearly perhaps or unsure might if"
)
# Ordinary words that lie one slip from a category.
_NO_SLIP = bag("back deaf deep read rod gash grab greet miner black's dad dear deal block blank released")


def slips(typed: str, word: str) -> bool:
    """Whether one could be a slip of the thumb for the other."""
    allowed = 1 if len(word) < 7 else 2
    return len(typed) > 2 and OSA.distance(typed, word, score_cutoff=allowed) <= allowed


def nearest(typed: str, known: Iterable[str]) -> list[str]:
    return sorted((word for word in known if slips(typed, word)), key=lambda word: OSA.distance(typed, word))


def nearly_category(word: str) -> Category | None:
    if word in NEARLY_CATEGORIES or word in _NO_SLIP:
        return NEARLY_CATEGORIES.get(word)
    close = nearest(word, (c for c in CATEGORIES if len(c) > 2 and (c[0] == word[:1] or len(c) > 5)))
    return CATEGORIES[close[0]] if close else None
