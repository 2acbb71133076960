"""Checking a stored run: first that nothing was altered, then that today's engine gives the same results."""

from collections.abc import Callable, Sequence

from accounts import audit
from valuation.runs.findings import Finding
from valuation.runs.models import Run, Verdict
from valuation.runs.verification.integrity import alterations, runs_that_finished, vanished_runs
from valuation.runs.verification.recomputing import differences

__all__ = ["check_chain", "check_run", "runs_that_finished", "vanished_runs", "verdict_of"]


def check_run(run: Run, *, progress: Callable[[int, int], None] = lambda done, total: None) -> list[Finding]:
    """An altered run isn't valued again: its inputs can no longer be trusted."""
    return alterations(run) or differences(run, progress)


def check_chain(run: Run) -> list[Finding]:
    """The run's digest is only as good as the trail that recorded it."""
    reports = audit.verify_chains(run.organisation)
    return [Finding("chain", {"fault": fault}) for report in reports for fault in report.faults]


def verdict_of(findings: Sequence[Finding]) -> Verdict:
    if any(finding.is_alteration for finding in findings):
        return Verdict.ALTERED
    return Verdict.DIFFERENT if findings else Verdict.INTACT
