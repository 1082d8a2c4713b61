"""What phones and good manners add to a conversation, and must never be read as data."""

import re

from bot.language.tokens import tokenise
from bot.language.words import bag

_REACTION = re.compile(
    r"""(?: (?:liked|loved|disliked|emphasi[sz]ed|laughed\ at|questioned)
          | reacted\ .{1,24}?\sto | removed\ (?:an?\ )?.{1,24}?\ from | [^\w\s"]{1,8}\s*(?:to|from)
          | le\ (?:gust[oó]|encant[oó])
        )\s*(?:".*|an?\ (?:image|attachment|movie|message)\.?)""",
    re.I | re.S | re.X,
)
_AUTOMATIC = re.compile(
    r"""^\W*auto(?:matic|mated)?[\ -]?(?:reply|response|message)
      | ^\W*(?:sorry,?\ )?(?:i'?m|i\ am)\ (?:currently\ )?
          (?:driving|in\ a\ meeting|on\ vacation|on\ leave|away\ from)
      | \b(?:driving\ with|focus\ turned\ on|do\ not\ disturb|not\ receiving\ notifications)\b
      | \bout\ of\ (?:the\ )?office\b | \bthis\ is\ an\ automat | ^\W*driving[,.\ ]+can'?t
      | \b(?:number|line|mailbox|inbox)\ is\ (?:not|un)\ ?monitored | ^\W*(?:sorry,?\ )?(?:i\ )?can'?t\ talk\b
      | \bmessage\ blocking\ is\ active | \bunable\ to\ receive\ (?:text|messages) | \bis\ a\ landline\b
    """,
    re.I | re.X,
)
_SIGNATURE = re.compile(
    r"""(?:sent\ (?:from|via|using|with)\ (?:my\ |the\ |a\ )?
           (?:[\w&-]+\ ){0,3}?(?:i?phone|ipad|android|samsung|galaxy|pixel|blackberry|mobile|smartphone|
              outlook|yahoo|mail|verizon|t-mobile|at&t|device|watch|siri|voice|cell)
         | get\ outlook\ for\ (?:ios|android))
        (?:,?\ (?!tag\b)[a-z0-9&-]{2,}){0,5}[.!)]?\ *$""",
    re.I | re.X | re.M,
)
_COURTESIES = bag(
    "ok okay k kk okey copy copied roger rgr thanks thank thx ty tnx tks wilco understood noted "
    "acknowledged received affirmative cheers great good perfect cool got will sounds alright gotcha np yw "
    "welcome appreciated"
)
_SMALL_WORDS = bag("that you u it do so much very all a lot and everyone team guys job work you're message")


def is_reaction(text: str) -> bool:
    return _REACTION.fullmatch(text.strip()) is not None


def is_automatic(text: str) -> bool:
    return _AUTOMATIC.search(text) is not None


def without_signature(text: str) -> str:
    return re.sub(r"\n-- ?\n(?:(?!\btag\b).)*\Z", "", _SIGNATURE.sub("", text), flags=re.S | re.I)


def is_courtesy(line: str) -> bool:
    """`ok`, `10-4`, `copy that, thanks`, or nothing but an emoji."""
    line = re.sub(r"(?<![\w/,-])(?<![0-9] )(?:10-4|ten[ -]four)(?![\w/-]|,? ?[0-9])", "ok", line, flags=re.I)
    tokens = [token.word for token in tokenise(line)]
    if "?" in tokens or not set(tokens).isdisjoint("🔴🟥🟡🟨🟢🟩"):
        return False
    said = {word for word in tokens if word[0].isalnum()}
    return not said or (said <= _COURTESIES | _SMALL_WORDS and bool(said & _COURTESIES))
