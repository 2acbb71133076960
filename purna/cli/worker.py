import os
import warnings

import click

from purna.cli.console import BadInput, _
from purna.cli.django_setup import configure_django, data_option


@click.command()
@data_option
@click.option("--processes", type=click.IntRange(1), default=2, show_default=True, help="How many jobs run at once.")
@click.option("--name", help="Tells workers on one host apart. Default: the process id.")
def command(processes: int, name: str | None) -> None:
    """Start a Celery worker, which does imports and runs. Start as many as you like, on any hosts.

    It waits for a database or a broker that is down. SIGTERM lets it finish its jobs first.

    \b
    Example:
      DATABASE_URL=postgres://purna@db/purna REDIS_URL=redis://broker purna worker --processes 4
    """
    if not os.environ.get("REDIS_URL"):
        raise BadInput(_("A worker needs REDIS_URL. Without Redis, use `purna serve`, which has a worker of its own."))
    os.environ.setdefault("OMP_NUM_THREADS", "1")  # The processes already share the cores out.
    warnings.filterwarnings("ignore", "You're running the worker with superuser")
    configure_django()
    from purna.celery import app

    # Workers share only the database, so they need not hear from each other.
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", f"--concurrency={processes}", f"--hostname={name or os.getpid()}@%h", *alone])
