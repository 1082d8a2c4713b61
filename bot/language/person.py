"""Who the patient is: category, sex and age. Each reader returns whether it took any words."""

import re

from bot.language import words
from bot.language.draft import Draft
from bot.language.fields import Fields
from bot.language.numbers import LETTERS, read_spoken_number
from bot.language.tokens import Cursor, Token
from bot.language.words import bag
from bot.ledger.patients import Category, Sex
from bot.ledger.questions import Matter

OLDEST = 120

# Words that make a category's name a plain adjective: a black eye, minor burns.
_DESCRIBES = {
    "black": bag("eye eyes hair stool stools shirt jacket coat pants and out soot sputum vomit toes smoke"),
    "dead": bag("arm leg weight tissue"),
    "red": bag("eye eyes hair rash skin face mark marks shirt jacket coat swollen streaks car"),
    "yellow": bag("skin eyes shirt jacket coat"),
    "green": bag("stick eyes shirt jacket coat vomit"),
    "grey": bag("skin hair face shirt jacket coat"),
    "gray": bag("skin hair face shirt jacket coat"),
    "delayed": bag("cap capillary refill crt response responses speech onset in due traffic leaving"),
    "immediate": bag("pain swelling family"),
    "expectant": bag("mother mom"),
    "minor": bag(
        "delay burn burns cut cuts lac lacs laceration lacerations abrasion abrasions bleeding bleed "
        "bruising bruises injury injuries scrapes scratches wound wounds pain swelling head facial trauma "
        "child smoke"
    ),
    "i": bag("think am have had can will need believe guess see don't dont cannot can't was"),
    "d": bag("stick ring"),
}
_DESCRIBED = bag("is looks turning turned going skin face lips hair eye eyes wearing in shirt vitamin type")
_MEASURES = (
    bag("% percent ft feet foot in inch inches cm mm lb lbs kg mph bpm x mg ml hours hrs") | words.MINUTES
)
_COUNTED = bag("legs arms ribs fingers toes teeth wounds gsws fractures lacs cuts holes tourniquets")
_PREGNANT = bag("pregnant preg gestation postpartum ago")
_AGE_AND_SEX = re.compile(r"([mf])?([0-9]{1,3})([a-z]*?)([mf])?")
_RUN_TOGETHER = re.compile(r"([idm])'?([mf])([0-9]{1,2})?")


def spelled(token: Token) -> str:
    return LETTERS.get(token.word, token.word)


def is_free(cursor: Cursor, draft: Draft) -> bool:
    """Whether the next word runs on from the last as ordinary text."""
    token = cursor.peek()
    word = spelled(token)
    if not word.isalpha() or token.after_pause or draft.context.directory.code(word):
        return False
    if word in words.CATEGORIES or word in words.SEXES or word in words.LABELS or word in ("medic", "air"):
        return False
    return read_spoken_number(cursor.fork()) is None and word not in words.COURTESY


def read_category(draft: Draft) -> bool:
    cursor = draft.cursor
    labelled = cursor.skip("category", "cat")
    word, before = spelled(cursor.peek()), cursor.peek(-1).word
    category = words.CATEGORIES.get(word)
    if category is None or (word == "m" and not labelled):
        return False
    cursor.take()
    free = is_free(cursor, draft)
    adjective = free and cursor.peek().word in _DESCRIBES.get(word, ())
    adjective |= word == "delayed" and cursor.peek(1).word in words.MINUTES
    if not labelled and _is_plain_word(draft, word, before, free, adjective):
        return draft.keep() if draft.has_category or word == "i" else _unsure(draft, category, keep=True)
    if before in ("not", "never"):
        return draft.keep()
    if (
        (before in words.HEDGES and not cursor.peek(-1).after_pause)
        or cursor.peek().word == "?"
        or cursor.peek().word in ("maybe", "probably")
    ):
        cursor.skip("?", "maybe", "probably")
        return _unsure(draft, category, keep=False)
    if draft.described and draft.previous != "category" and category not in draft.said.get("category", ()):
        return _unsure(draft, category, keep=True)
    cursor.skip("tag", "tagged")
    return draft.say("category", category)


def _is_plain_word(draft: Draft, word: str, before: str, free: bool, adjective: bool) -> bool:
    if draft.previous == "category" and not draft.described and word != "i":
        return False  # Side by side: both are heard, and asked about.
    if adjective or (draft.among_injuries and (before in _DESCRIBED or (free and len(word) == 1))):
        return True
    return draft.has_category and (free or draft.among_injuries) and draft.previous != "category"


def _unsure(draft: Draft, category: Category, *, keep: bool) -> bool:
    others = [Fields(category=said) for said in draft.said.get("category", ()) if said is not category]
    if draft.said.get("category", {}).get(Category.DECEASED, "").lower() == "black":
        del draft.said["category"]  # Beside another category, it may describe the patient.
    draft.doubt(Matter.CATEGORY, Fields(category=category), *others)
    return draft.keep() if keep else True


def read_either_or(draft: Draft) -> bool:
    """`red or yellow` names two categories."""
    cursor = draft.cursor
    if draft.previous != "category" or not cursor.skip("or", "to"):
        return False
    category = words.CATEGORIES.get(spelled(cursor.take()))
    return category is not None and draft.say("category", category)


def read_slip(draft: Draft) -> bool:
    """A misspelt category, or one run together with the sex, is only suggested."""
    token = draft.cursor.take()
    if draft.has_category or draft.among_injuries or draft.only_moving:
        return False
    if (match := _RUN_TOGETHER.fullmatch(token.word)) and not draft.has("sex") and not draft.bare_ms:
        age = int(match[3]) if match[3] else None
        return draft.doubt(Matter.CATEGORY, Fields(words.CATEGORIES[match[1]], words.SEXES[match[2]], age))
    category = words.nearly_category(token.word)
    if category and is_free(draft.cursor, draft) and token.word in words.NEARLY_CATEGORIES:
        return _unsure(draft, category, keep=True)
    return category is not None and _unsure(draft, category, keep=False)


def read_sex(draft: Draft) -> bool:
    cursor = draft.cursor
    labelled = cursor.skip("sex", "gender")
    word = spelled(cursor.take())
    if word not in words.SEXES:
        return False
    if not labelled and cursor.peek().word not in ("sex", "gender"):
        ordinary = word in ("u", "unknown", "unk") or (draft.among_injuries and len(word) == 1)
        if ordinary and is_free(cursor, draft) and (len(word) > 1 or draft.among_injuries):
            return False
        if draft.described or (draft.has_sex and draft.among_injuries):
            return False
        if word in ("unknown", "unk") and (
            draft.has_sex or draft.among_injuries or cursor.peek().word == "age"
        ):
            return False
    if word == "m" and not labelled:
        draft.bare_ms += 1
        draft.previous = "m"
        return True
    cursor.skip("sex", "gender")
    return draft.say("sex", words.SEXES[word])


def read_age(draft: Draft) -> bool:
    cursor = draft.cursor
    labelled = cursor.skip("age", "aged")
    if labelled and cursor.skip("unknown", "unk"):
        return True
    if cursor.skip_phrase("unknown age", "unk age"):
        return True
    rough = cursor.skip("about", "approx", "approximately", "around", "~")
    found = _years(cursor)
    if not found:
        return False
    years, sex, marked = found
    if not labelled and not _is_age(draft, marked or sex is not None, rough):
        return False
    if not labelled and not sex and _may_count_something(cursor, years, marked):
        return draft.doubt(Matter.AGE, Fields(age=round(years, 3))) and draft.keep()
    if sex:
        draft.say("sex", sex)
    if years > OLDEST:
        return draft.doubt(Matter.AGE)
    return draft.say("age", round(years, 3))


def _may_count_something(after: Cursor, years: float, marked: bool) -> bool:
    """`2 broken legs`, or the `38 weeks` of a pregnancy."""
    if marked:
        return after.peek(-1).word.lstrip("0123456789") in ("wk", "wks", "weeks") and years > 0.25
    return 1 < years < 10 and not after.peek().after_pause and not _COUNTED.isdisjoint(after.words()[:2])


def _is_age(draft: Draft, marked: bool, rough: bool) -> bool:
    cursor, after = draft.cursor, draft.cursor.peek()
    if after.word in _PREGNANT or (after.is_number and after.gap in ("/", "-", ":")):
        return False
    if not marked and after.word in _MEASURES and not after.after_pause:
        return False
    if draft.has("age"):
        # A second age is a contradiction only where no words make it part of the injuries.
        return not (draft.among_injuries or rough or is_free(cursor, draft) or draft.previous == "hospital")
    return marked or not draft.among_injuries or after.word in words.SEXES


def _years(cursor: Cursor) -> tuple[float, Sex | None, bool] | None:
    """The age, any sex joined to it, and whether a unit such as `yo` marked it as an age."""
    number: float | None
    letter, unit = "", ""
    if (match := _AGE_AND_SEX.fullmatch(cursor.peek().word)) and not cursor.peek().is_number:
        if (match[1] and match[4]) or (match[3] and match[3] not in words.AGE_UNITS):
            return None
        cursor.take()
        number, unit, letter = int(match[2]), match[3], match[1] or match[4] or ""
    elif (number := read_spoken_number(cursor)) is None:
        return None
    elif cursor.peek().gap == "." and (match := re.fullmatch(r"([0-9])([a-z]*)", cursor.peek().word)):
        cursor.take()
        number, unit = number + int(match[1]) / 10, match[2]
    if not unit and cursor.peek().word in ("yom", "yof"):
        unit, letter = "yo", cursor.take().word[-1]
    elif not unit and cursor.peek().gap in (" ", "-") and cursor.peek().word in words.AGE_UNITS:
        unit = cursor.take().word
    elif not unit and cursor.peek().word == "m" and cursor.peek(1).word == "o" and cursor.peek(1).gap == "/":
        unit, cursor.place = "mo", cursor.place + 2
    if unit == "y" and cursor.peek().word in ("o", "om", "of") and cursor.peek().gap in ("/", "."):
        letter = cursor.take().word[1:] or letter
    if unit:
        cursor.skip("old")
    if unit and unit not in words.AGE_UNITS:
        return None
    return number * words.AGE_UNITS.get(unit, 1), words.SEXES.get(letter), bool(unit)
