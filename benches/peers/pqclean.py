"""PQClean's Classic McEliece with AVX2, in a small Rust program of its own."""

import contextlib
import subprocess
from pathlib import Path

_MANIFEST = Path(__file__).with_name("mceliece") / "Cargo.toml"


@contextlib.contextmanager
def decapsulation():
    """Gives the peer, whose function returns the seconds of one checked decapsulation."""
    command = ["cargo", "run", "--quiet", "--release", "--manifest-path", _MANIFEST]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as program:

        def run():
            print(file=program.stdin, flush=True)
            return float(program.stdout.readline())

        run()  # waits for the build and the keys
        yield "PQClean, decapsulation", run
