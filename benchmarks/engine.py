"""`actuarial.value` on one core, beside heavylight: python -m benchmarks.engine [--members N]"""

import json
import resource
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd

import actuarial
from actuarial.dates import age_at, service_months
from benchmarks import heavylight_four_exits
from benchmarks.members import VALUATION_DATE, made_up_census
from benchmarks.timing import medians
from tests.actuarial import reference

PLANS = Path(__file__).parent.parent / "tests/cases/plans"
# The least speed, as a multiple of heavylight's.
FLOORS = {"four-exits": 1.5, "pension-fund": 0.4}
MOST_GROWTH = 12
MOST_MEGABYTES = 1000
SAMPLE = 100


@click.command(help=__doc__)
@click.option("--members", default=1_000_000, show_default=True)
@click.option("--rounds", default=7, show_default=True)
def main(members: int, rounds: int) -> None:
    census = made_up_census(members)
    files = {name: json.loads((PLANS / f"{name}.json").read_text()) for name in FLOORS}
    baseline = partial(heavylight_four_exits.value, *whole_years(census))
    check_against_heavylight(files["four-exits"], census, baseline())
    for file in files.values():
        check_against_reference(file, census)

    work = {name: partial(actuarial.value, file, census) for name, file in files.items()}
    work |= {f"{name}, a tenth": partial(actuarial.value, files[name], census[: members // 10]) for name in files}
    seconds = medians({"heavylight": baseline, **work}, rounds, time.process_time)
    click.echo(f"{members:,} members, median processor time of {rounds} rounds")
    click.echo(f"{'heavylight':14}{seconds['heavylight']:6.3f} s")
    missed = False
    for name, floor in FLOORS.items():
        speed, growth = seconds["heavylight"] / seconds[name], seconds[name] / seconds[f"{name}, a tenth"]
        click.echo(
            f"{name:14}{seconds[name]:6.3f} s  {speed:4.1f} × heavylight's speed  {growth:4.1f} × a tenth's time"
        )
        missed |= speed < floor or growth > MOST_GROWTH
    # Linux counts kilobytes. The peak includes the census itself, and the results being checked.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    click.echo(f"peak memory   {peak:.0f} MB")
    if missed or peak > MOST_MEGABYTES:
        raise click.ClickException("A target was missed.")


def whole_years(census: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """heavylight's inputs, which are prepared outside its time."""
    today = VALUATION_DATE.item()
    age = age_at(census["birth_date"].to_numpy(), today)
    years = (service_months(census["hire_date"].to_numpy(), today) + 6) // 12
    return age - years, age, census["annual_salary"].to_numpy()


def check_against_heavylight(file: dict[str, Any], census: pd.DataFrame, expected: np.ndarray) -> None:
    """It knows only whole years of service, so compare the members who have them."""
    results = actuarial.value(file, census)
    whole = (results["service"] % 1 == 0).to_numpy()
    columns = ["pvfb", "puc_nc", "puc_al", "ean_percent_nc", "ean_percent_al"]
    # Its mortality is Makeham's law itself, of which the shipped table is a rounding.
    np.testing.assert_allclose(results.loc[whole, columns], expected[whole], rtol=1e-6, atol=1)


def check_against_reference(file: dict[str, Any], census: pd.DataFrame) -> None:
    sample = census[:SAMPLE].assign(**{name: census[name][:SAMPLE].dt.date for name in ("birth_date", "hire_date")})
    rows, _flows = reference.value(actuarial.inline(file), sample.to_dict("records"))
    found = actuarial.value_part(file, census).members[:SAMPLE].drop(columns="id")
    np.testing.assert_allclose(found, pd.DataFrame(rows)[found.columns].astype(float), rtol=1e-9, atol=0.01)


if __name__ == "__main__":
    main()
