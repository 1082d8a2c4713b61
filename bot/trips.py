"""A unit comes back for more, so its patients fall into trips."""

from collections.abc import Iterable
from datetime import timedelta

from bot.ledger.patients import Patient

_ONE_TRIP = timedelta(minutes=10)  # Patients who left further apart than this rode separately.


def latest_trip(carried: Iterable[Patient]) -> tuple[list[Patient], list[Patient]]:
    """Those on the latest trip, and those on earlier ones, in the order in which they left."""
    left = sorted((patient.departed_at, patient.id, patient) for patient in carried if patient.departed_at)
    first = max(len(left) - 1, 0)
    while first:
        (earlier_left, _, earlier), (later_left, _, _) = left[first - 1 : first + 1]
        dropped_off = earlier.arrived_at is not None and earlier.arrived_at <= later_left
        if dropped_off or later_left - earlier_left >= _ONE_TRIP:
            break
        first -= 1
    patients = [patient for _, _, patient in left]
    return patients[first:], patients[:first]
