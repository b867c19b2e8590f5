"""Gives the examples in docstrings and in the manual their usual imports."""

import numpy as np
import pytest
import skewcode as sc


@pytest.fixture(autouse=True)
def _usual_imports(doctest_namespace):
    doctest_namespace.update(np=np, sc=sc)
