"""Targets that are a time that a user will wait. That budget takes the place of the peer."""

import subprocess
import sys


def budget(seconds):
    return [("budget", lambda: float(seconds))]


def fresh(program):
    """Runs a program in a new process, so that nothing is cached, and gives what it prints."""
    command = [sys.executable, "-c", f"import skewcode as sc\n{program}"]
    return lambda: subprocess.check_output(command, text=True)
