import click

from purna.cli.console import _
from purna.cli.django_setup import data_option, start_django


@click.command()
@data_option
def command() -> None:
    """Create or update the database, and load the shipped tables. `purna serve` does this by itself.

    On an empty database it makes an owner, and prints their password once.

    \b
    Example:
      DATABASE_URL=postgres://purna@localhost/purna purna migrate
    """
    start_django(accept="new")
    from purna.server.setup import preparing_database

    with preparing_database(say=click.echo):
        click.echo(_("The database is up to date."))
