"""Text to tokens: words, numbers and symbols, each with the punctuation that came before it."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

_PAUSES = frozenset(",.;!(\n")
_PLAIN = str.maketrans(
    dict.fromkeys("‘’‚‛′´`ʼ", "'")
    | dict.fromkeys("“”„‟″«»", '"')
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n")
    | {"،": ",", "、": ",", "。": ".", "؟": "?", "؛": ";", "•": "*", "·": ","}
)
_INVISIBLE = re.compile("[\ufe00-\ufe0f\u20e3\u034f]")
_TOKEN = re.compile(r"""[^\W_]+(?:'[^\W\d_]+)*|[^\s,.:;/\\|\-#()\[\]"'!*_=]""")


def normalise(text: str) -> str:
    """Undo what keyboards and phones do to text, without changing what it says."""
    if not (text.isascii() and text.isprintable()):
        text = _INVISIBLE.sub("", text.replace("\r\n", "\n").translate(_PLAIN))
        text = "".join(map(_plain, unicodedata.normalize("NFC", text)))
    return re.sub("  +", " ", text)


def _plain(char: str) -> str:
    category = unicodedata.category(char)
    if category == "Nd":
        return str(unicodedata.digit(char))
    if category in ("Cf", "Cs"):
        return ""
    if char != "\n" and (char.isspace() or category == "Cc"):
        return " "
    flat = unicodedata.normalize("NFKC", char)
    # Flattened, a superscript would join the number beside it, and one Arabic ligature becomes 18 letters.
    return char if category == "No" or len(flat) > 3 else flat


@dataclass(frozen=True, slots=True)
class Token:
    text: str
    word: str  # In lower case.
    start: int
    end: int
    gap: str  # The spaces and punctuation before it.

    @property
    def is_number(self) -> bool:
        return self.word.isascii() and self.word.isdigit()

    @property
    def has_digit(self) -> bool:
        return any("0" <= char <= "9" for char in self.word)

    @property
    def after_pause(self) -> bool:
        """Whether punctuation parts it from the word before, as a comma does and a hyphen does not."""
        return not _PAUSES.isdisjoint(self.gap) or ("-" in self.gap and self.gap != "-")


END = Token("", "", 0, 0, "")


def tokenise(line: str) -> list[Token]:
    return list(_tokens(line))


@lru_cache(maxsize=16)  # Several readers look at each line before its command does.
def _tokens(line: str) -> tuple[Token, ...]:
    tokens, end = [], 0
    for match in _TOKEN.finditer(line):
        tokens.append(
            Token(match[0], match[0].lower(), match.start(), match.end(), line[end : match.start()])
        )
        end = match.end()
    return tuple(tokens)


def split(token: Token, pieces: Sequence[str]) -> list[Token]:
    """The parts of a token that was typed without its spaces."""
    parts, start, gap = [], token.start, token.gap
    for piece in pieces:
        parts.append(Token(piece, piece.lower(), start, start + len(piece), gap))
        start, gap = start + len(piece), ""
    return parts


class Cursor:
    """A place in a line. A reader that does not recognise what is there leaves it where it was."""

    def __init__(self, line: str, tokens: list[Token] | None = None, place: int = 0) -> None:
        self.line = line
        self.tokens = tokenise(line) if tokens is None else tokens
        self.place = place

    def __bool__(self) -> bool:
        return self.place < len(self.tokens)

    def fork(self, ahead: int = 0) -> "Cursor":
        return Cursor(self.line, self.tokens, self.place + ahead)

    def peek(self, ahead: int = 0) -> Token:
        place = self.place + ahead
        return self.tokens[place] if 0 <= place < len(self.tokens) else END

    def take(self) -> Token:
        token = self.peek()
        self.place += token is not END
        return token

    def skip(self, *words: str) -> bool:
        """Step over one of these words, if it is next."""
        found = self.place < len(self.tokens) and self.tokens[self.place].word in words
        self.place += found
        return found

    def skip_all(self, words: Collection[str]) -> None:
        while self.peek().word in words:
            self.take()

    def skip_phrase(self, *phrases: str) -> bool:
        first = self.peek().word
        for words in map(str.split, phrases):
            if words[0] == first and all(self.peek(ahead).word == word for ahead, word in enumerate(words)):
                self.place += len(words)
                return True
        return False

    def words(self) -> list[str]:
        return [token.word for token in self.tokens[self.place :]]

    def since(self, place: int) -> str:
        """What was typed from an earlier place up to here."""
        return self.line[self.tokens[place].start : self.peek(-1).end] if place < self.place else ""

    def rest(self) -> str:
        if not self:
            return ""
        token = self.peek()
        opening = len(token.gap) - len(token.gap.rstrip("(\"'[#"))
        return self.line[token.start - opening :].strip()
