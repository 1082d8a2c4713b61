"""How soon a hospital hears of an Immediate patient when one SMS number carries everything."""

from benchmarks.one_number import FirstInFirstOut, Result, play
from benchmarks.table import Row, percentile
from bot.courier import Courier

# Boston, 15 April 2013: 118 patients in about an hour, to seven hospitals.
PATIENTS, HOSPITALS = 118, 7
SEEDS = range(5)  # One hour has too few Immediate patients for a 95th percentile.


async def on_one_number() -> list[Row]:
    boston = [play(PATIENTS, HOSPITALS, Courier, seed) for seed in SEEDS]
    in_order = [play(PATIENTS, HOSPITALS, FirstInFirstOut, seed) for seed in SEEDS]
    rows = [_wait("Boston's pace", boston, in_order, limit=5)]
    for hospitals in (HOSPITALS, 10 * HOSPITALS):
        ours, fifo = ([play(10 * PATIENTS, hospitals, policy, 0)] for policy in (Courier, FirstInFirstOut))
        rows.append(_wait(f"ten times that, {hospitals} hospitals", ours, fifo, limit=30))
    segments = max(result.segments_per_patient for result in boston)
    overhead = max(result.with_overhead for result in boston)
    return [
        *rows,
        Row("SMS segments per patient, tag to arrival", f"{segments:.2f}", "at most 4", segments <= 4),
        Row("The same, with bed read-backs and the incident's alerts", f"{overhead:.2f}"),
    ]


def _wait(pace: str, ours: list[Result], fifo: list[Result], limit: int) -> Row:
    measured = f"{_p95(ours):.1f} s (first in, first out: {_p95(fifo):,.1f} s)"
    return Row(f"Immediate notice p95, {pace}", measured, f"under {limit} s", _p95(ours) < limit)


def _p95(results: list[Result]) -> float:
    return percentile((wait for result in results for wait in result.immediate_waits), 95)
