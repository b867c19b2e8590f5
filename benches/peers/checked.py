"""Making sure that a peer computes what we do."""

import numpy as np


def checked(run, expected):
    """Wraps a function that returns a result and its seconds into one that returns the seconds."""

    def timed():
        result, seconds = run()
        assert (
            result == expected if isinstance(expected, list) else np.array_equal(result, expected)
        )
        return seconds

    return timed
