"""The calculator's answers, through all of Django but without a network: python -m benchmarks.calculator"""

import logging
import os
import time
from functools import partial
from pathlib import Path

import click
import django
from django.conf import settings
from django.test import Client

from benchmarks.timing import medians

IZZATI = Path(__file__).parent.parent / "tests/cases/published/izzati-2022.json"
MEMBER = {"salary": "36.000.000", "entry_age": 30, "retirement_age": 65, "interest": 4, "age": 40}
LONGEST_CAREER = MEMBER | {"entry_age": 10, "retirement_age": 80}
BASELINE, API, RESULT = "The empty form", "POST /api/v1/calculate/", "The result page"
# The longest that one calculation may take, as a multiple of the empty form, which computes nothing.
CEILINGS = {API: 1, RESULT: 4}


@click.command(help=__doc__)
@click.option("--rounds", default=21, show_default=True)
def main(rounds: int) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    logging.disable(logging.INFO)
    settings.PUBLIC_REQUESTS_PER_MINUTE = 10**6
    client = Client(SERVER_NAME="localhost")
    work = {
        BASELINE: partial(client.get, "/calculator/"),
        API: partial(client.post, "/api/v1/calculate/", IZZATI.read_bytes(), "application/json"),
        RESULT: partial(client.get, "/calculator/", MEMBER),
        "The working": partial(client.get, "/calculator/working/", MEMBER),
        "By exit age, 35 years": partial(client.get, "/calculator/exit-ages/", MEMBER),
        "By exit age, 70 years": partial(client.get, "/calculator/exit-ages/", LONGEST_CAREER),
        "Wardah's study": partial(client.get, "/studies/wardah-2024/"),
    }
    for name, request in work.items():
        response = request()
        if response.status_code != 200 or b"errorlist" in response.content:
            raise click.ClickException(f"{name} was refused.")

    seconds = medians(work, rounds, time.process_time)
    ratios = {name: taken / seconds[BASELINE] for name, taken in seconds.items()}
    click.echo(f"Median processor time of {rounds} rounds")
    for name, taken in seconds.items():
        click.echo(f"{name:26}{taken * 1000:7.1f} ms{ratios[name]:7.1f} × the empty form")
    if slow := [name for name, ceiling in CEILINGS.items() if ratios[name] > ceiling]:
        raise click.ClickException(f"Too slow: {', '.join(slow)}.")


if __name__ == "__main__":
    main()
