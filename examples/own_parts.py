"""A decoder and a channel of your own. Copy this file, and change it.

Compare the decoder with the built-in ones:

    skewcode simulate bch --n 63 --k 18 --p 0.12..0.18:0.02 --max-errors 100 \\
        --plugin examples/own_parts.py --decoder algebraic --decoder mine --plot compare.png

Give it a parameter, and use the channel:

    skewcode simulate bch --n 63 --k 18 --max-errors 100 --plugin examples/own_parts.py \\
        --decoder mine:flips=1,4,63 --channel z-channel:p=0.25..0.35:0.05

Or run this file, which compares two decoders trial by trial.
"""

from dataclasses import dataclass

import numpy as np
import skewcode as sc


@dataclass(frozen=True)
class Mine(sc.decoders.Decoder):
    """Corrects one error more in a binary code: where decoding fails, flip a bit and try again."""

    flips: int = 4  # How many positions to try. Each field is a parameter: --decoder mine:flips=20

    def decode(self, code, reception):
        # The words come as a batch, one to a row. Work on all of them at once.
        received = reception.words
        first = code.decode(received)
        words = first.codeword.copy()
        ok = first.ok.copy()
        retries = np.zeros(len(received), int)

        for position in range(min(self.flips, code.n)):
            failed = np.flatnonzero(~ok)
            guesses = received[failed]
            guesses[:, position] += 1
            again = code.decode(guesses)
            words[failed[again.ok]] = again.codeword[again.ok]
            ok[failed] = again.ok
            retries[failed] += 1

        # `return words` would do. A result can also carry numbers for the simulation to add up.
        return sc.DecodeResult.from_words(code, received, words, ok).with_counters(retries=retries)


@dataclass(frozen=True)
class ZChannel(sc.channels.Channel):
    """Each 1 becomes a 0 with probability p, and a 0 always arrives."""

    p: float  # A curve runs over the first field: --channel z-channel:p=0.2..0.3:0.05

    def apply(self, code, words, *, seed=None):
        # Take all randomness from the seed. Then runs can be resumed and trials replayed.
        is_kept = np.random.default_rng(seed).random(words.shape) >= self.p
        return sc.channels.Reception(words * is_kept)


if __name__ == "__main__":
    decoders = [sc.decoders.Algebraic(), Mine()]
    both = sc.compare(sc.BCH(63, 18), ZChannel(0.25), decoders, max_trials=5000)
    for stats in both.stats:
        print(f"{stats.decoder}: FER {stats.fer:.4f}, BER {stats.ber:.4f}")
    print(f"Mine rescues {both.only(0, 1)} words, and loses {both.only(1, 0)}.")
