"""Gives the examples in docstrings and in the manual their usual imports, and a `folder`."""

import numpy as np
import pytest
import skewcode as sc


@pytest.fixture(autouse=True)
def _usual_imports(doctest_namespace, request):
    doctest_namespace.update(np=np, sc=sc)
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace["folder"] = request.getfixturevalue("tmp_path")
