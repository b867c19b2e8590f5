"""Programs of ours in a process of their own."""

import subprocess
import sys


def fresh(program):
    """Runs a program in a new process, so that nothing is cached, and gives what it prints."""
    command = [sys.executable, "-c", f"import skewcode as sc\n{program}"]
    return lambda: subprocess.check_output(command, text=True)
