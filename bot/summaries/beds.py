"""Beds left at each hospital, with how far each figure can be trusted."""

from bot import polling
from bot.capacity import figures
from bot.summaries.layout import table as lay_out
from bot.turn import Turn
from prompts import say


def _row(turn: Turn, code: str) -> dict[str, object]:
    beds = figures(turn.ledger, turn.region, code)
    times = [figure.at for figure in beds.values() if figure.at]
    return {
        "code": code,
        "beds": beds,
        "diverting": code in turn.ledger.diversions.on,
        "minutes": max(0, int((turn.now - min(times)).total_seconds()) // 60) if times else None,
        "stale": any(figure.stale(turn.region, turn.now) for figure in beds.values()),
        "planned": [category for category, figure in beds.items() if figure.source == "plan"],
        "untriaged": sum(incident.roll.load[code, None] for incident in turn.ledger.open.values()),
    }


def compact(turn: Turn) -> str:
    rows = [say("summary.beds_compact", **_row(turn, code)) for code in polling.involved(turn)]
    return say("summary.beds", rows=rows, separator=", ")


def with_ages(turn: Turn, codes: list[str]) -> str:
    return say(
        "summary.beds", rows=[say("summary.beds_aged", **_row(turn, code)) for code in codes], separator="\n"
    )


def table(turn: Turn, codes: list[str] | None = None) -> str:
    rows = []
    for code in codes or polling.involved(turn):
        beds = figures(turn.ledger, turn.region, code).values()
        lefts = ["?" if figure.left is None else figure.left for figure in beds]
        rows.append([code, *lefts, say("summary.beds_age", **_row(turn, code))])
    return lay_out(say("summary.beds_heading"), rows)
