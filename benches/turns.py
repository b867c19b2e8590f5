"""Timing several functions in turns, so that all of them see the same load on the machine."""

import gc
import time
from dataclasses import dataclass, field

import numpy as np

ROUNDS = 15
#: A spread needs so many repeats.
FEWEST_ROUNDS = 3
#: A function that has taken so many seconds sits out the rounds after those.
PATIENCE_SECONDS = 4


@dataclass
class Runner:
    """A function that does `items` units of work. It may return its own timing as a float."""

    name: str
    run: object
    items: float = 1
    #: The seconds for one unit, in each round.
    times: list = field(default_factory=list)
    spent: float = 0.0
    result: object = None

    def take_turn(self):
        self.result = None
        gc.disable()
        try:
            start = time.perf_counter()
            self.result = self.run()
            elapsed = time.perf_counter() - start
        finally:
            gc.enable()
        self.spent += elapsed
        self.times.append((self.result if type(self.result) is float else elapsed) / self.items)

    @property
    def seconds(self):
        """The median."""
        return float(np.median(self.times))

    @property
    def spread(self):
        """Half the distance between the quartiles, as a part of the median."""
        low, high = np.quantile(self.times, [0.25, 0.75])
        return float((high - low) / 2 / self.seconds)


def take_turns(runners, rounds=ROUNDS):
    """A quick function's first round is not counted: it fills caches and builds tables."""
    for runner in runners:
        runner.take_turn()
        if runner.spent < PATIENCE_SECONDS / FEWEST_ROUNDS:
            runner.times.clear()
    for _ in range(rounds):
        for runner in runners:
            if len(runner.times) < FEWEST_ROUNDS or runner.spent < PATIENCE_SECONDS:
                runner.take_turn()
