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
_AUTO_REPLY = re.compile(
    r"\W*(?:auto(?:matic|mated)?[ -]?(?:reply|response|message)|this is an automat)", re.I
)
# Each opens its line, since the same words turn up in injuries: "fell out of office window".
_AUTOMATIC = re.compile(
    r"""\W*(?:sorry,?\ )?
        (?: (?:i'?m|i\ am)\ (?:currently\ )?
              (?:driving|in\ a\ meeting|on\ vacation|on\ leave|away\ from|not\ receiving\ notifications)
          | (?:(?:i'?m|i\ am|i\ will\ be)\ (?:currently\ )?)?out\ of\ (?:the\ )?office
          | driving[,.\ ]+can'?t | (?:i\ )?can'?t\ talk | do\ not\ disturb
          | this\ (?:number|line|mailbox|inbox)\ is\ (?:not|un)\ ?monitored
          | free\ msg\b | (?:the\ )?(?:number|recipient)\b.{0,40}\b(?:landline|unable\ to\ receive)
        )(?!.*\bbut\b)""",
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
PHONE_NUMBER = re.compile(r"(?<![0-9])[0-9]{3}\W{0,2}[0-9]{3}\W?[0-9]{4}(?![0-9])")
_TEN_FOUR = re.compile(r"(?=[1t])(?<![\w/,-])(?<![0-9] )(?:10-4|ten[ -]four)(?![\w/-]|,? ?[0-9])", re.I)
_COURTESIES = bag(
    "ok okay k kk okey copy copied roger rgr thanks thank thx ty tnx tks wilco understood noted "
    "acknowledged received affirmative cheers great good perfect cool got will sounds alright gotcha np yw "
    "welcome appreciated"
)
_SMALL_WORDS = bag("that you u it do so much very all a lot and everyone team guys job work you're message")


def is_reaction(text: str) -> bool:
    return _REACTION.fullmatch(text.strip()) is not None


def is_auto_reply(text: str) -> bool:
    """It says so itself, and so all its lines are a machine's."""
    return _AUTO_REPLY.match(text) is not None


def is_automatic(line: str) -> bool:
    return is_auto_reply(line) or _AUTOMATIC.match(line) is not None


def without_signature(text: str) -> str:
    """What follows `--` is a signature only if it holds no figure but a phone number."""
    text = _SIGNATURE.sub("", text)
    body, *below = re.split(r"\n-- ?\n", text, maxsplit=1)
    return text if below and re.search("[0-9]", PHONE_NUMBER.sub("", below[0])) else body


def is_courtesy(line: str) -> bool:
    """`ok`, `10-4`, `copy that, thanks`, or nothing but an emoji."""
    tokens = [token.word for token in tokenise(_TEN_FOUR.sub("ok", line))]
    if "?" in tokens or not set(tokens).isdisjoint("🔴🟥🟡🟨🟢🟩"):
        return False
    said = {word for word in tokens if word[0].isalnum()}
    return not said or (said <= _COURTESIES | _SMALL_WORDS and bool(said & _COURTESIES))
