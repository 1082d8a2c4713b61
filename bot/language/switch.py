"""On or off."""

from bot.language import words
from bot.language.tokens import Cursor

_ON = words.bag("on renew renewed continue continues")
_OFF = words.bag("off lifted lift over ended cleared cancelled canceled cancel")
_RESTORED = words.bag("back up working fixed restored repaired online open available resolved")
_NOT_YET = words.HEDGES | words.bag(
    "? when once until till after soon shortly later tomorrow tonight will should expect expected hope "
    "in at by but except only still down isn't aren't won't"
)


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


def says_restored(cursor: Cursor) -> bool:
    """`CT is back up` gives the reason for an `off`. `when CT is back up` puts it off."""
    said = set(cursor.words())
    timed = any(char.isdigit() for char in cursor.rest())
    return not said.isdisjoint(_RESTORED) and said.isdisjoint(_NOT_YET) and not timed
