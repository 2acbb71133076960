from collections import Counter
from typing import TYPE_CHECKING

import click

from purna.cli.console import BadInput, _, progress_bar
from purna.cli.django_setup import data_option, start_django

if TYPE_CHECKING:
    from valuation.runs.models import Run

ALTERED = 1
VALUED_DIFFERENTLY = 3


@click.command()
@click.option(
    "--run",
    "numbers",
    type=click.IntRange(1, 2**63 - 1),
    multiple=True,
    metavar="NUMBER",
    help="Check the audit trail and this run only. May be repeated.",
)
@data_option
def command(numbers: tuple[int, ...]) -> None:
    """Check the audit trail's hash chains and each run's digests, and value each run again.

    It changes nothing, and may run while the server does. The exit status is 0 if all is well, 1 if anything was
    altered, and 3 if nothing was altered but today's engine values a run differently.

    \b
    Examples:
      purna verify
      purna verify --run 12 --data /srv/purna
    """
    start_django()
    from valuation.runs.models import Verdict

    runs = _chosen_runs(numbers)
    trail_is_intact = _check_trail()
    verdicts = Counter(_check_run(run) for run in runs)
    counts = {"intact": Verdict.INTACT, "different": Verdict.DIFFERENT, "altered": Verdict.ALTERED}
    summary = _("Runs: %(intact)d intact, %(different)d valued differently today, %(altered)d altered.")
    click.echo(summary % {name: verdicts[verdict] for name, verdict in counts.items()})
    if verdicts[Verdict.ALTERED] or not trail_is_intact:
        raise SystemExit(ALTERED)
    if verdicts[Verdict.DIFFERENT]:
        raise SystemExit(VALUED_DIFFERENTLY)


def _chosen_runs(numbers: tuple[int, ...]) -> "list[Run]":
    from valuation.runs.verification import runs_that_finished

    runs = runs_that_finished().defer("valuation_file")
    chosen = list(runs.filter(pk__in=numbers) if numbers else runs)
    if missing := sorted(set(numbers) - {run.pk for run in chosen}):
        raise BadInput(_("There is no finished run %(number)d.") % {"number": number} for number in missing)
    return chosen


def _check_trail() -> bool:
    from accounts import audit
    from valuation.runs.verification import vanished_runs

    chains, vanished = audit.verify_chains(), vanished_runs()
    for chain in chains:
        intact = _("Audit trail of %(name)s: intact. Events: %(length)d. Last digest: %(digest)s")
        heading = _("Audit trail of %(name)s: ALTERED") if chain.faults else intact
        _report(heading % vars(chain), chain.faults)
    for finding in vanished:
        click.echo(str(finding))
    return not vanished and not any(chain.faults for chain in chains)


def _check_run(run: "Run") -> str:
    from valuation.runs.verification import check_run, verdict_of

    name = _("Run %(number)d (%(organisation)s: %(run)s)")
    name %= {"number": run.pk, "organisation": run.organisation, "run": run}
    with progress_bar(_("Checking run %(number)d") % {"number": run.pk}):
        findings = check_run(run)
    verdict = verdict_of(findings)
    _report(f"{name}: {verdict.label}", [str(finding) for finding in findings])
    return verdict


def _report(heading: str, faults: list[str]) -> None:
    for line in (heading, *(f"  {fault}" for fault in faults)):
        # Names are users' text, and must not be able to move the cursor or forge a line.
        click.echo("".join(letter if letter.isprintable() else " " for letter in line))
