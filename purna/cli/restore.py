from pathlib import Path

import click

from purna.cli.console import BadInput, _
from purna.cli.django_setup import data_option, start_django


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_option
@click.option("--replace", is_flag=True, help="Delete whatever the database holds now.")
def command(file: Path, replace: bool) -> None:
    """Make the database equal to the backup in FILE, all at once or not at all. The server may be running.

    A backup from SQLite restores into PostgreSQL, and the other way round.

    \b
    Examples:
      purna restore purna-2026-12-31.zip --data ~/another-folder
      DATABASE_URL=postgres://purna@localhost/purna purna restore purna-2026-12-31.zip
    """
    start_django(accept="new")
    from purna.backup import BackupError, restore

    try:
        rows = restore(file, replace=replace)
    except BackupError as error:
        raise BadInput(str(error)) from None
    click.echo(_("Restored %(rows)d rows. Check them with `purna verify`.") % {"rows": rows})
