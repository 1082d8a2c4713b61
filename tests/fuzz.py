"""Plays random traffic until the time is up: python -m tests.fuzz SECONDS [FIRST_SEED]"""

import sys
import time
import traceback
from itertools import count
from random import Random

from tests.scene import Scene
from tests.traffic import play, refold

MESSAGES = 150


def main(seconds, first_seed=1000):
    deadline, faults = time.monotonic() + seconds, {}
    for seed in count(first_seed):
        scene, random = Scene(), Random(seed)
        try:
            play(scene, random, MESSAGES, nonsense=random.choice([0.1, 0.5, 0.9]))
            assert refold(scene.entries) == scene.ledger
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults.setdefault(
                (place.filename, place.lineno), f"seed {seed}: {traceback.format_exc(limit=-3)}"
            )
        if time.monotonic() > deadline:
            print(*faults.values(), sep="\n")
            print(f"{(seed - first_seed + 1) * MESSAGES} messages, {len(faults)} kinds of fault")
            return bool(faults)
    return None


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
