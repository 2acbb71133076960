"""A stored run beside `purna value`, and its pages: python -m benchmarks.runs [--members N]"""

import statistics
import subprocess
import time
from collections import defaultdict
from typing import Any

import click
import numpy as np
import pandas as pd

from benchmarks.cores import CoreTimes
from benchmarks.installation import MOST_MEGABYTES, Site, installation
from benchmarks.members import VALUATION_DATE, named_census
from spreadsheets.writing import csv_chunks
from tests.processes.base import PURNA

MOST_TIMES_THE_COMMAND = 3
LEAST_GAIN_FROM_TWO = 1.6
MOST_GROWTH = 12
ASSETS = 1e14
PAGES = [
    "/runs/{}/",
    "/runs/{}/inputs/",
    "/runs/{}/members/",
    "/runs/{}/members/?sort=-liability",
    "/runs/{}/members/?sort=name&page=10000",
    "/runs/{}/members/?sort=status",
    "/runs/{}/members/?q=saprama",
    "/runs/{}/members/?q=ma+ri&sort=pvfb",
    "/runs/{}/members/?q=1&status=active&group=Branch+7&sort=id",
    "/api/v1/runs/{}/totals/",
    "/api/v1/runs/{}/results/",
    "/api/v1/runs/{}/results/?ordering=-puc_al",
    "/api/v1/runs/{}/results/?search=nur&ordering=name",
]


@click.command(help=__doc__)
@click.option("--members", default=1_000_000, show_default=True)
@click.option("--rounds", default=3, show_default=True)
def main(members: int, rounds: int) -> None:
    with installation() as site:
        large, tenth, small = _censuses(site, members)
        times, digests, cores = defaultdict(list), set(), {1: CoreTimes(), 2: CoreTimes()}
        for _round in range(rounds):
            for count, core_times in cores.items():
                with site.workers(count):
                    small_run = finished_run(site, small)[0]
                    with core_times.measuring():
                        run, seconds = finished_run(site, large)
                    times[count].append(seconds)
                    digests.add(run.digest)
                    if count == 2:
                        times["tenth"].append(finished_run(site, tenth)[1])
            times["command"].append(_purna_value(site, run))
        assert len(digests) == 1, "The runs differ."
        _check_against_the_command(site, run)

        met = _report({name: statistics.median(taken) for name, taken in times.items()}, members, rounds)
        click.echo(f"Seconds of all cores\n  one worker:  {cores[1]}\n  two workers: {cores[2]}")
        click.echo(f"Most memory in a worker: {site.workers_megabytes:.0f} MB\n\nOn 1,000 members, and on {members:,}")
        pages = {page.format("…"): (page.format(small_run.pk), page.format(run.pk)) for page in PAGES}
        if not (site.compare_pages(pages) and met and site.workers_megabytes < MOST_MEGABYTES):
            raise click.ClickException("A target was missed.")


def finished_run(site: Site, census: Any) -> tuple[Any, float]:
    """A run, and the seconds from its request until it had finished."""
    from valuation.runs.models import Run

    start = time.perf_counter()
    answer = site.client.post("/api/v1/runs/", {"census": census.pk, "assets": ASSETS}, "application/json")
    runs = Run.objects.filter(pk=answer.json()["id"])
    while runs.filter(status__in=["queued", "running"]).exists():
        time.sleep(0.05)
    seconds, run = time.perf_counter() - start, runs.get()
    assert run.status == "finished", run.get_failure_display()
    return run, seconds


def _censuses(site: Site, members: int) -> list[Any]:
    from valuation.census.services import create_census

    frame, plan = named_census(members), site.plan()
    with (site.folder / "census.csv").open("wb") as file:
        file.writelines(csv_chunks([frame]))
    return [
        create_census(actor=site.actor, plan=plan, name=str(size), date=VALUATION_DATE.item(), frame=frame[:size])
        for size in (members, members // 10, 1000)
    ]


def _purna_value(site: Site, run: Any) -> float:
    """Like a run, it writes every member's results and the cash flows."""
    (site.folder / "valuation.json").write_text(run.valuation_file)
    files = [site.folder / name for name in ("valuation.json", "census.csv", "results.csv", "flows.csv")]
    start = time.perf_counter()
    command = [*PURNA, "value", files[0], files[1], "--out", files[2], "--cash-flows", files[3]]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def _check_against_the_command(site: Site, run: Any) -> None:
    from valuation.runs.results import read_results

    with pd.read_csv(site.folder / "results.csv", dtype={"id": str}, iterator=True) as file:
        for part in run.parts.all():
            expected = file.get_chunk(part.valued)
            stored = read_results(part, expected.columns.tolist())
            assert np.array_equal(stored.pop("id"), expected.pop("id"))
            np.testing.assert_allclose(stored, expected, rtol=1e-9, atol=0.01)


def _report(seconds: dict[Any, float], members: int, rounds: int) -> bool:
    cost, gain, growth = seconds[2] / seconds["command"], seconds[1] / seconds[2], seconds[2] / seconds["tenth"]
    click.echo(f"{members:,} members of the pension-fund template, medians of {rounds} rounds")
    click.echo(f"purna value  {seconds['command']:6.2f} s")
    click.echo(f"One worker   {seconds[1]:6.2f} s")
    click.echo(f"Two workers  {seconds[2]:6.2f} s  {cost:.2f} × the command's time, {gain:.2f} × one worker's speed")
    click.echo(f"A tenth      {seconds['tenth']:6.2f} s  the whole takes {growth:.1f} × as long")
    return cost <= MOST_TIMES_THE_COMMAND and gain >= LEAST_GAIN_FROM_TWO and growth <= MOST_GROWTH


if __name__ == "__main__":
    main()
