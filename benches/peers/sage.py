"""Sage, which runs in an environment of its own: the variable SAGE_PYTHON names its interpreter."""

import functools
import json
import os
import subprocess
from pathlib import Path


@functools.cache
def _worker():
    script = Path(__file__).with_name("sage_worker.py")
    command = [os.environ["SAGE_PYTHON"], "-P", script]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def sage(task, field, *arguments):
    """Runs a function of `sage_worker` over a field. Returns its result and the seconds it took."""
    worker = _worker()
    request = [task, field.characteristic, field.degree, field.modulus, *arguments]
    print(json.dumps(request), file=worker.stdin, flush=True)
    return json.loads(worker.stdout.readline())
