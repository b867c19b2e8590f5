"""Bounds, as exact functions of integers."""

from . import combination
from .classical import (
    gilbert_varshamov,
    hamming_ball,
    rank_ball,
    rank_gilbert_varshamov,
    rank_singleton,
    rank_sphere_packing,
    singleton,
    sphere_packing,
    sum_rank_ball,
    sum_rank_gilbert_varshamov,
    sum_rank_singleton,
    sum_rank_sphere_packing,
)

__all__ = [
    "combination",
    "gilbert_varshamov",
    "hamming_ball",
    "rank_ball",
    "rank_gilbert_varshamov",
    "rank_singleton",
    "rank_sphere_packing",
    "singleton",
    "sphere_packing",
    "sum_rank_ball",
    "sum_rank_gilbert_varshamov",
    "sum_rank_singleton",
    "sum_rank_sphere_packing",
]
