import pytest
import skewcode as sc
from helpers import interleaved_alternant as alternant
from helpers import stored

SETS = stored("interleaved_bounds")["sets"]


@pytest.mark.parametrize("figure", SETS, ids=lambda r: "{q}-{m}-{d}-{s}".format(**r))
def test_thresholds(figure):
    assert (
        sc.decoding_threshold(alternant(*(figure[key] for key in "qmds")), trials=300)
        == figure["threshold"]
    )


def test_thresholds_below_the_joint_radius_and_in_other_metrics():
    assert sc.decoding_threshold(alternant(2, 6, 13, 3)) == 8
    assert sc.decoding_threshold(sc.ReedSolomon(7, 7)) == 0
    assert sc.decoding_threshold(sc.Interleaved(sc.Gabidulin(sc.GF(2**12), 12, 3), 2)) == 6
