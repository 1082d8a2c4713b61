"""Who is told what, worked out at the end of a turn from its net effect."""

from bot.telling import announcements, beds, notices
from bot.turn import Outcome, Turn


def conclude(turn: Turn) -> Outcome:
    notices.tell_hospitals(turn)
    beds.tell_control(turn)
    announcements.tell_everyone(turn)
    return turn.outcome()
