"""Makes a worker wait, raise or die at a chosen point of a job. The test and the workers talk through files.

The points are `progress` (the job reports some), `finishing` (its work is done, and nothing is published) and `commit`
(its results are written, and not yet committed).
"""

import os
import signal
import time
from contextlib import contextmanager
from pathlib import Path

from django.apps import AppConfig

from tests.processes.base import wait_for

PART_SIZE = 20


class Gates:
    """The test's side."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        self.variables = {"DJANGO_SETTINGS_MODULE": "tests.faults.settings", "GATES": folder}

    def set(self, kind, point, action="wait", part=None):
        (self.folder / _name(kind, part, point, action)).touch()

    def arrivals(self, kind):
        """The process ids of the attempts that have come to a gate."""
        return [int(path.name.split()[-1]) for path in self.folder.glob(f"arrived {kind} *")]

    def wait_for(self, kind):
        return wait_for(lambda: self.arrivals(kind))[0]

    def clear(self):
        for path in self.folder.iterdir():
            path.unlink()


class GatesConfig(AppConfig):
    """The workers' side."""

    name = "tests.faults"

    def ready(self):
        from jobs.attempts import Attempt
        from valuation.runs import freezing

        freezing.PART_SIZE = PART_SIZE  # So that a small census has several parts.
        progress, finishing = Attempt.progress, Attempt.finishing

        def gated_progress(attempt, done, total):
            _pass_gate(attempt.job, "progress")
            progress(attempt, done, total)

        @contextmanager
        def gated_finishing(attempt):
            _pass_gate(attempt.job, "finishing")
            with finishing(attempt) as subject:
                yield subject
                _pass_gate(attempt.job, "commit")

        Attempt.progress, Attempt.finishing = gated_progress, gated_finishing


def _name(kind, part, point, action):
    return f"{kind} {part} {point} {action}"


def _pass_gate(job, point):
    folder = Path(os.environ["GATES"])
    parts = {None, job.arguments.get("number")}
    for gate in [gate for part in parts for gate in folder.glob(_name(job.kind, part, point, "*"))]:
        (folder / f"arrived {job.kind} {job.pk} {job.attempts} {os.getpid()}").touch()
        if gate.name.endswith("raise"):
            raise RuntimeError("A fault, on purpose")
        if gate.name.endswith("die"):
            os.kill(os.getpid(), signal.SIGKILL)
        while gate.exists():
            time.sleep(0.05)
