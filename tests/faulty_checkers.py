"""Checkers that misbehave on the case w = 2. Workers import them by name."""

import os
import signal
from pathlib import Path

from proofs_check._running.jobs import check_job


def dies(settings, job):
    if job.given["w"] == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    return check_job(settings, job)


def dies_once(marker, settings, job):
    if job.given["w"] == 2 and not Path(marker).exists():
        Path(marker).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return check_job(settings, job)
