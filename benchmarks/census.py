"""Importing a census, against COPY of the same rows; and its pages, against those of 1,000 members.

python -m benchmarks.census [--members 1000000] [--rounds 3]
"""

import statistics
import sys
import time
from pathlib import Path
from typing import Any

import click

from benchmarks.installation import MOST_MEGABYTES, Site, installation, own_megabytes
from benchmarks.members import VALUATION_DATE, named_census
from tests.processes.base import wait_for

IMPORT_RATIO = 3
SMALL = 1_000
PATIENCE_SECONDS = 3600


@click.command()
@click.option("--members", default=1_000_000)
@click.option("--rounds", default=3)
def main(members: int, rounds: int) -> None:
    with installation() as site, site.workers(1):
        file = _write(site, members)
        seconds: dict[str, list[float]] = {"import": [], "copy": []}
        for _round in range(rounds):
            _empty_the_tables()
            large, taken = _import(site, file)
            seconds["import"].append(taken)
            seconds["copy"].append(_copy_again(site, large))
        imported, copied = (statistics.median(taken) for taken in seconds.values())
        click.echo(
            f"Import {imported:.1f} s, COPY {copied:.1f} s: {imported / copied:.2f} times (at most {IMPORT_RATIO})"
        )
        small, _taken = _import(site, _write(site, SMALL))
        pages = zip(_addresses(small).items(), _addresses(large).values(), strict=True)
        quick = site.compare_pages({label: (first, second) for (label, first), second in pages})
    click.echo(f"Most memory: worker {site.workers_megabytes:.0f} MB, this process {own_megabytes():.0f} MB")
    sys.exit(not (quick and imported <= IMPORT_RATIO * copied and site.workers_megabytes <= MOST_MEGABYTES))


def _write(site: Site, members: int) -> Path:
    path = site.folder / f"{members}.csv"
    named_census(members).to_csv(path, index=False, float_format="%.0f")
    return path


def _import(site: Site, file: Path) -> tuple[Any, float]:
    """From the request until the census is published. The screening that follows is waited for, but not timed."""
    from jobs.models import Job
    from valuation.census.models import Census
    from valuation.census.services import save_census

    census = save_census(
        actor=site.actor, instance=Census(plan=site.plan(), name=file.stem, date=VALUATION_DATE.item())
    )
    started = time.perf_counter()
    with file.open("rb") as content:
        site.client.post(f"/api/v1/censuses/{census.pk}/imports/", {"file": content})
    wait_for(lambda: census.imports.exclude(status="importing").exists(), PATIENCE_SECONDS)
    taken = time.perf_counter() - started
    wait_for(lambda: not Job.objects.unfinished().exists(), PATIENCE_SECONDS)
    census = Census.objects.get(pk=census.pk)
    assert census.version.participants.count() == census.members == int(file.stem), census.imports.get().problems
    return census, taken


def _empty_the_tables() -> None:
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("TRUNCATE census_participant, census_version CASCADE")


def _copy_again(site: Site, census: Any) -> float:
    """The imported rows, from a file that needs no checking, into the same table once it is empty again."""
    from django.db import connection

    path = site.folder / "rows.csv"
    columns = [
        field.column for field in census.version.participants.model._meta.concrete_fields if not field.primary_key
    ]
    target = f"census_participant ({', '.join(map(connection.ops.quote_name, columns))})"
    with connection.cursor() as cursor:
        with path.open("wb") as file, cursor.copy(f"COPY {target} TO STDOUT (FORMAT csv)") as rows:
            file.writelines(rows)
        cursor.execute("TRUNCATE census_participant")
        started = time.perf_counter()
        with path.open("rb") as file, cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv)") as rows:
            while piece := file.read(2**20):
                rows.write(piece)
        return time.perf_counter() - started


def _addresses(census: Any) -> dict[str, str]:
    last = census.version.participants.get(position=census.size - 1)
    pages, middle = f"/censuses/{census.pk}/", census.size // 100
    api, admin = f"/api/v1/participants/?census={census.pk}", f"/admin/census/participant/?census={census.pk}"
    return {
        "Censuses": "/censuses/",
        "Summary": pages,
        "Screening": pages + "screening/",
        "History": pages + "history/",
        "Import": census.imports.get().get_absolute_url(),
        "One participant": last.get_absolute_url(),
        "Participants": pages + "participants/",
        "Participants, one id searched": pages + f"participants/?q={last.member_id}",
        "Participants, part of a name searched": pages + "participants/?q=hanja",
        "Participants by salary": pages + "participants/?sort=-annual_salary",
        "Participants by name, middle page": pages + f"participants/?sort=name&page={middle}",
        "Participants by group, middle page": pages + f"participants/?sort=group&page={middle}",
        "Participants searched, filtered and by id": pages + "participants/?q=ma+nur&status=active&sort=member_id",
        "API participants searched and by birth date": api + "&search=nur&ordering=birth_date",
        "API screening": f"/api/v1/censuses/{census.pk}/screening/",
        "Admin participants": admin,
        "Admin participants searched and by salary": admin + "&q=nur&o=-6",
    }


if __name__ == "__main__":
    main()
