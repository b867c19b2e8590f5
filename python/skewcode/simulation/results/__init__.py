"""The results file: a CSV table with a row for each range of trials."""

from .merging import read_results

__all__ = ["read_results"]
