from pathlib import Path

import click

from purna.cli.console import BadInput, _, replacing
from purna.cli.django_setup import data_option, start_django


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_option
def command(file: Path) -> None:
    """Write the whole database to FILE, as it is at one moment. The server may be running.

    The file holds members' data and is not encrypted.

    \b
    Example:
      purna backup purna-2026-12-31.zip --data ~/purna
    """
    if file.exists():
        raise BadInput(_("%(file)s already exists. Choose another name.") % {"file": file})
    start_django(accept="outdated")
    from purna.backup import back_up

    with replacing(file) as draft:
        draft.chmod(0o600)
        rows = back_up(draft)
    click.echo(_("Backed up %(rows)d rows to %(file)s.") % {"rows": rows, "file": file})
