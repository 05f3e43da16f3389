"""Checkers that misbehave on the case w = 2. Workers import them by name."""

import os
import signal
from pathlib import Path

from proofs_check._case import check_case


def dies(case, settings):
    if case.given["w"] == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    return check_case(case, settings)


def dies_once(marker, case, settings):
    if case.given["w"] == 2 and not Path(marker).exists():
        Path(marker).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return check_case(case, settings)
