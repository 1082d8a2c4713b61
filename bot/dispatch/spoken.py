"""A transcript in the form in which it would have been typed.

Only what belongs to speech is undone here: sound-alikes, spelt letters and a model's punctuation.
No number is guessed at, and a near miss for a hospital is left to be asked about.
"""

import re

from bot.language.hospitals import Directory
from bot.language.numbers import DIGITS, TEENS, TENS
from bot.language.tags import read_tag
from bot.language.tokens import Cursor, normalise

_DIGIT = "|".join(DIGITS)
_NUMBER = "|".join([*DIGITS, *TEENS, *TENS, r"\d+"])
_TAKES_TAG = "tag|send|depart|divert|arrived|where"

# Each holds only where the word as written would make no sense.
_SOUND_ALIKES = {
    rf"^(?:tagged|tags|tack|tab)(?=[ ,]+(?:{_NUMBER})\b)": "tag",
    rf"^(?:sent|scent|sand)(?=[ ,]+(?:tag|{_NUMBER})\b)": "send",
    r"(?<=, )mail(?=,)": "male",
    r"\bminer\b": "minor",
    rf"\b({_NUMBER}) delays?\b": r"\1 delayed",
    rf"(?<=male, )eight(?= (?:{'|'.join([*TEENS, *TENS])})\b)": "age",
    r"^you(?= can take\b)": "we",
    r"\bst,": "St",
    r"\be[. -]+t[. -]+a\b\.?": "eta",
    rf"(?<=\bmedic),(?= (?:{_NUMBER})\b)": "",
    rf"\b({_TAKES_TAG}),(?= (?:tag|{_NUMBER})\b)": r"\1",
    rf"\b({'|'.join(TENS)})-(?=(?:{_DIGIT})\b)": r"\1 ",
    rf"\b({_DIGIT})-(?=(?:{_DIGIT})\b)": r"\1 ",
}
_LIKE_DIGITS = {"to": "two", "too": "two", "for": "four", "won": "one", "ate": "eight"}
_DIGIT_OR_LIKE = "|".join([*DIGITS, *_LIKE_DIGITS])
# Four words, so that the `to` of `send one two three to SVH` is left alone.
_TAG_WORDS = re.compile(
    rf"^(?:(?:{_DIGIT_OR_LIKE}),? ){{3}}(?:(?:{_DIGIT})\b|(?:{_DIGIT_OR_LIKE})(?=,|$))", re.I
)
_SIGN_OFF = re.compile(r"(?:, over)?[ ,]*$", re.I)  # Only after a pause: a patient may be run over.
_SPELT = re.compile(r"\b[A-Z](?:[. -]+[A-Z]\b)+\.?")
_TO = re.compile(r"(?<=[,.] )(?:two|too|the|tu) (?=(.+))", re.I)
_THE = re.compile(r"\b[Tt]he ([A-Z]{2,})\b")
_SAINT = re.compile(r"\b(?:St|Saint)\.? \w+\b(?!')", re.I)
_EIGHT = re.compile(r"\b([A-Z]{2,}) eight\b")
# A model may end a sentence at any pause, so only a keyword starts a new line.
_NEXT_LINE = re.compile(rf"(?<=[.!]) (?=(?:{_TAKES_TAG}|walk.?in)\b[ ,]+(?:tag|{_NUMBER})\b)", re.I)
_BARE_KEYWORD = re.compile(rf"\b({_TAKES_TAG})[.!] (?=tag\b)", re.I)


def typed_lines(transcript: str, directory: Directory) -> list[str]:
    text = " ".join(normalise(transcript).split())
    text = _SPELT.sub(lambda letters: _code(letters[0], directory), text)
    text = _EIGHT.sub(lambda words: _respelt(words, f"{words[1]}h", directory), text)
    text = _THE.sub(lambda words: _respelt(words, f"v{words[1]}", directory), text)
    text = _SAINT.sub(lambda name: _possessive(name[0], directory), text)
    text = _TO.sub(lambda word: _to(word, directory), text)
    lines = (_typed(sentence) for sentence in _NEXT_LINE.split(_BARE_KEYWORD.sub(r"\1 ", text)))
    return [line for line in lines if line]


def _code(spelt: str, directory: Directory) -> str:
    return directory.code(re.sub(r"\W", "", spelt).lower()) or spelt


def _respelt(words: re.Match[str], code: str, directory: Directory) -> str:
    """`the CMC` is how VCMC sounds and `PV eight` how PVH does, unless there is a CMC or a PV."""
    return words[0] if directory.code(words[1].lower()) else directory.code(code.lower()) or words[0]


def _possessive(name: str, directory: Directory) -> str:
    """The last sound of `St Johns` is lost in the noise."""
    return f"{name}s" if directory.read(Cursor(f"{name}s")) and not directory.read(Cursor(name)) else name


def _to(word: re.Match[str], directory: Directory) -> str:
    """After a pause and before a hospital's name, it can only be `to`."""
    return "to " if directory.read(Cursor(word[1])) else word[0]


def _typed(sentence: str) -> str:
    line = re.sub(r"[.!;]+(?= |$)", ",", sentence)
    for heard, meant in _SOUND_ALIKES.items():
        line = re.sub(heard, meant, line, flags=re.I)
    return _with_digits(_SIGN_OFF.sub("", line))


def _as_digits(tag: re.Match[str]) -> str:
    return " ".join(_LIKE_DIGITS.get(word, word) for word in re.findall(r"\w+", tag[0].lower()))


def _with_digits(line: str) -> str:
    """The tag as the reader will take it, since people look for `4821` in a list of what is unanswered."""
    if not (opening := re.match(rf"(?:{_TAKES_TAG})(?: tag)? ", line, re.I)):
        return line
    cursor = Cursor(_TAG_WORDS.sub(_as_digits, line[opening.end() :]))
    tag = read_tag(cursor)
    return f"{opening[0].lower()}{tag}{cursor.line[cursor.peek(-1).end :]}" if tag else line
