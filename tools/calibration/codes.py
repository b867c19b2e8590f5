"""The codes of the calibration, by the structure of their locators."""

import numpy as np
import skewcode as sc


def subgroup(order, size):
    """The multiplicative subgroup of GF(order) with so many elements."""
    field = sc.GF(order)
    return field.primitive_element ** ((order - 1) // size * np.arange(size))


def nonprimitive_bch(q, m, n, d, first_root=1):
    alpha = subgroup(q**m, n)[1]
    return sc.BCH(n, d=d, q=q, field=alpha.field, alpha=alpha, first_root=first_root)


def unit_circle_bch(q, d):
    """The MDS code of length q + 1, for an even q and an odd d."""
    return nonprimitive_bch(q, 2, q + 1, d, first_root=(q - d + 3) // 2)


def alternant(q, d, *parts):
    """The alternant code on the union of some sets of locators."""
    field = parts[0].field
    locators = sorted({locator for part in parts for locator in part.tolist()})
    return sc.Alternant(field, locators, d, q=q)


def subfield(order, size):
    return sc.GF(order).over(size).embed(range(size))


def subspace(order, size):
    """An additive subgroup, if the size is a power of the characteristic."""
    return sc.GF(order)(range(size))


def outsiders(order, count):
    return sc.GF(order).random(count, seed=1)


def random_locators():
    random = sc.Alternant.random
    yield random(2, 4, 12), (5, 8)
    yield random(2, 5, 14), (6, 9)
    yield random(2, 5, 20), (8, 12)
    yield random(2, 5, 28), (13, 15)
    yield random(2, 6, 17), (4, 7, 9)
    yield random(2, 8, 21), (4, 6, 9)
    yield random(2, 10, 19, n=100), (5, 8)
    yield random(3, 2, 8), (3, 4)
    yield random(3, 3, 12), (3, 4)
    yield random(4, 2, 12), (3, 4, 5)
    yield random(4, 3, 17), (3, 4, 7)
    yield random(5, 2, 10), (2, 3)
    yield random(8, 2, 13), (2, 3, 5)
    yield random(8, 2, 18), (2, 3)
    yield random(16, 2, 13), (2, 3)
    yield random(16, 2, 15, n=40), (2, 3)
    yield random(32, 2, 13), (2,)
    yield random(32, 2, 51), (2,)


def reed_solomon():
    yield sc.ReedSolomon(15, 3), (2, 3, 4)
    yield sc.ReedSolomon(15, 5), (2, 3, 4)
    yield sc.ReedSolomon(31, 20), (2, 3, 4)
    yield sc.ReedSolomon(63, 52), (2, 3)
    yield sc.ReedSolomon(255, 249), (2,)
    yield sc.ReedSolomon(40, 32, sc.GF(256)), (2, 3)
    yield sc.ReedSolomon(12, 3, sc.GF(13)), (2, 3)


def primitive_bch():
    yield sc.BCH(31, d=11), (3, 4, 6)
    yield sc.BCH(63, d=15), (5, 6, 8)
    yield sc.BCH(255, d=23), (4, 10)
    yield sc.BCH(63, d=13, q=4), (3, 5)
    yield sc.BCH(63, d=16, q=8), (2, 4)


def nonprimitive():
    yield unit_circle_bch(8, 7), (2,)
    yield unit_circle_bch(16, 11), (2, 3, 4)
    yield unit_circle_bch(16, 13), (2, 3, 5)
    yield unit_circle_bch(32, 15), (2, 3, 4)
    yield unit_circle_bch(64, 17), (2, 3)
    yield nonprimitive_bch(2, 10, 33, 10, first_root=-4 % 33), (3, 4)
    yield nonprimitive_bch(2, 8, 85, 13), (4, 5, 7)
    yield nonprimitive_bch(2, 9, 73, 13), (3, 5)
    yield nonprimitive_bch(4, 6, 65, 12), (3, 4)
    yield nonprimitive_bch(8, 2, 21, 9), (2, 3)
    yield nonprimitive_bch(16, 2, 51, 13), (2, 3)
    yield nonprimitive_bch(16, 2, 85, 12), (2,)


def subgroups():
    yield alternant(2, 15, subgroup(2**11, 23)), (4, 6, 8)
    yield alternant(4, 13, subgroup(4**6, 35)), (3, 5)
    yield alternant(8, 11, subgroup(8**4, 13)), (2, 3, 4)
    yield alternant(16, 9, subgroup(16**3, 13)), (2, 3)
    yield alternant(16, 12, subgroup(16**3, 21)), (2, 3)
    yield alternant(64, 10, subgroup(64**2, 15)), (2,)
    yield alternant(64, 9, subgroup(64**2, 35)), (2, 3)
    yield alternant(7, 9, subgroup(7**2, 16)), (2, 3)
    yield alternant(2, 14, subspace(2**12, 16)), (5, 7)
    yield alternant(16, 11, subspace(16**2, 16)), (2, 4)
    yield alternant(16, 12, subspace(16**3, 32)), (2, 3)
    yield alternant(32, 9, subspace(32**2, 16)), (2, 3)


def subfields():
    yield alternant(2, 13, subfield(2**8, 16)), (5, 7)
    yield alternant(2, 20, subfield(2**10, 32)), (8, 10)
    yield alternant(4, 12, subfield(4**4, 16)), (3, 5)
    yield alternant(16, 12, subfield(16**3, 16)), (2, 3)
    yield alternant(9, 7, subfield(9**2, 9)), (2,)
    # Locators that lie in a subfield, or in two copies of one, only for the most part.
    yield alternant(2, 14, subfield(2**12, 16), outsiders(2**12, 2)), (5, 6)
    yield alternant(4, 11, subfield(4**4, 16), outsiders(4**4, 4)), (3, 4)
    yield alternant(8, 8, subfield(8**4, 8), outsiders(8**4, 3)), (2,)
    yield alternant(16, 11, subfield(16**2, 16), outsiders(16**2, 1)), (2, 3, 4)
    yield alternant(16, 9, subfield(16**4, 16), outsiders(16**4, 8)), (2, 3)
    yield alternant(32, 12, subfield(32**2, 32), outsiders(32**2, 5)), (2, 3)
    yield alternant(16, 9, subfield(16**2, 16), subgroup(16**2, 17)), (2, 3)


def goppa():
    yield sc.Goppa.random(2, 5, 5, n=32), (4, 5)
    yield sc.Goppa.random(2, 6, 8, n=64), (4, 7, 9)
    yield sc.Goppa.random(2, 8, 10, n=200), (5, 9)
    yield sc.Goppa.random(3, 3, 7), (2, 4)
    yield sc.Goppa.random(4, 3, 12), (3, 5)
    yield sc.Goppa.random(8, 2, 14), (2, 3, 4)
    yield sc.Goppa.random(16, 2, 11, n=100), (2, 3)


#: Each gives codes, with the interleaving orders to try them in.
FAMILIES = {
    "random locators": random_locators,
    "Reed–Solomon": reed_solomon,
    "primitive BCH": primitive_bch,
    "non-primitive BCH": nonprimitive,
    "subgroups": subgroups,
    "subfields": subfields,
    "Goppa": goppa,
}


def deep_settings():
    """Families, codes, s and t, with rates near 1e-6. They are small, so that trials are quick."""
    yield "random locators", sc.Alternant.random(32, 2, 18), 2, 11
    yield "random locators", sc.Alternant.random(2, 5, 14), 9, 10
    yield "Reed–Solomon", sc.ReedSolomon(31, 22), 3, 6
    yield "non-primitive BCH", unit_circle_bch(32, 13), 4, 9
    yield "non-primitive BCH", nonprimitive_bch(32, 2, 93, 18), 2, 11
    yield "subgroups", alternant(16, 11, subgroup(16**3, 13)), 3, 7
    yield "subfields", alternant(32, 10, subfield(32**2, 32), outsiders(32**2, 1)), 3, 6
    yield "Goppa", sc.Goppa.random(8, 2, 11), 4, 8
