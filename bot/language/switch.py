"""On or off."""

from bot.language import words
from bot.language.tokens import Cursor

_ON = words.bag("on renew renewed continue continues")
_OFF = words.bag("off lifted lift over ended cleared cancelled canceled cancel")


def read_switch(cursor: Cursor) -> bool | None:
    """None unless it is plain. Off must end the line: `off in 10 min` is still on."""
    ahead = cursor.fork()
    ahead.skip_all(("is", "now", "still"))
    word = ahead.take().word
    if word in _ON and "?" not in ahead.words() and ahead.peek().word not in ("hold", "standby"):
        ahead.skip("now")
        cursor.place = ahead.place
        return True
    ahead.skip_all(words.COURTESY | {"now"})
    if word in _OFF and not ahead:
        cursor.place = ahead.place
        return False
    return None


def mentions_off(cursor: Cursor) -> bool:
    return not _OFF.isdisjoint(cursor.words())
