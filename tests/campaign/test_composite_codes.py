"""Codes made of codes, and those of standards, in flags and in campaigns."""

import json

import pytest
import skewcode as sc
from helpers import each, run

HAMMING = sc.BCH(15, 11).extend()
RS = sc.ReedSolomon(15, 11)


@each(
    "flags, code",
    [
        ("product --row-code bch:n=15,k=11,extend=true", sc.Product(HAMMING, HAMMING)),
        (
            "product --row-code golay --column-code hamming:m=3",
            sc.Product(sc.standards.golay(), sc.BCH(7, 4)),
        ),
        (
            "concatenated --outer rs:n=15,k=11 --inner hamming:m=3",
            sc.Concatenated(RS, sc.BCH(7, 4)),
        ),
        ("cyclic --n 23 --generator 0xC75 --extend", sc.standards.golay().extend()),
        ("cyclic --n 7 --generator 1,1,0,1", sc.Cyclic(7, 0b1011)),
        ("cyclic --n 14 --q 3 --roots 0,1,3", sc.Cyclic.from_roots(14, [0, 1, 3], sc.GF(3))),
        ("rs --n 15 --k 11 --systematic false", sc.ReedSolomon(15, 11, systematic=False)),
        ("rs --n 15 --k 11 --shorten-at 0..1 --puncture 14", RS.shorten_at([0, 1]).puncture([12])),
        ("kp4 --s 2", sc.Interleaved(sc.standards.kp4(), 2)),
        ("dvb-s2 --n 3240 --k 3072", sc.standards.dvb_s2(3240, 3072)),
    ],
)
def test_flags(flags, code):
    result = run("simulate", *flags.split(), "--errors=3", "--max-trials=50", "--json")
    (record,) = json.loads(result.stdout)
    assert record["task"] == sc.simulate(code, sc.channels.FixedWeight(3), max_trials=1).task


@each(
    "flags, cause",
    [
        ("product --row-code bhc:n=7,k=4", "did you mean 'bch'"),
        ("product --row-code bch:n=15,k=7,11", "give one code"),
        ("product --row-code bch:n=7,k=4,label=a", "label"),
        ("cyclic --n 7", "either its generator or its roots"),
        ("golay --shorten-at 1 --puncture 1", "both shortened and punctured"),
        ("golay --puncture 23", "from 0 to 22"),
    ],
)
def test_mistakes_in_flags(flags, cause):
    assert cause in run("simulate", *flags.split(), "--errors=1").stderr


CAMPAIGN = """
max_trials = 200

[[codes]]
family = "product"
row_code = { family = "bch", n = 15, k = [7, 11], extend = true }
column_code = "hamming:m=3"

[[channels]]
kind = "bpsk"
ebn0_db = 2

[[decoders]]
kind = "chase-pyndiah"
p = 3
iterations = 4
"""


def test_a_campaign(tmp_path):
    path = tmp_path / "turbo.toml"
    path.write_text(CAMPAIGN)
    assert run("run", path, "--out", tmp_path / "turbo.csv").exit_code == 0
    codes = [sc.Product(sc.BCH(15, k).extend(), sc.BCH(7, 4)) for k in (7, 11)]
    channel, decoder = sc.channels.BPSK(2), sc.decoders.ChasePyndiah(3, 4)
    expected = {
        sc.simulate(code, channel, decoder=decoder, max_trials=200).errors for code in codes
    }
    results = sc.read_results(tmp_path / "turbo.csv")
    assert {stats.errors for stats in results} == expected
    assert {stats.decoder for stats in results} == {decoder}


def test_a_component_must_be_a_code(tmp_path):
    path = tmp_path / "turbo.toml"
    path.write_text(CAMPAIGN.replace('"hamming:m=3"', "7"))
    with pytest.raises(ValueError, match=r"key 'column_code'.* write a code as"):
        sc.Campaign(path)
