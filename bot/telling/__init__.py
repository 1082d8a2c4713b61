"""Who is told what, worked out at the end of a turn from its net effect."""

from bot.telling import announcements, beds, notices, paperwork
from bot.turn import Outcome, Turn


def conclude(turn: Turn) -> Outcome:
    notices.tell_hospitals(turn)
    beds.tell_control(turn)
    announcements.tell_everyone(turn)
    paperwork.send_packets(turn)
    return turn.outcome()
