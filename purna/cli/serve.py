import sys

import click

from purna.cli.console import BadInput, _
from purna.cli.django_setup import data_option, start_django


@click.command()
@data_option
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@click.option("--demo", is_flag=True, help="Add a made-up fund with a finished run, unless it is there already.")
def command(port: int, demo: bool) -> None:
    """Start Purna on this computer: the web server, a worker and a broker. Ctrl-C stops them all.

    The first start makes an owner, and prints their password once. DATABASE_URL and REDIS_URL replace the built-in
    database and broker.

    \b
    Examples:
      purna serve --demo
      purna serve --data ~/purna --port 8080
    """
    if sys.platform == "win32":
        raise BadInput(_("The server does not run on Windows itself. Use WSL or Docker."))
    start_django(accept="new")
    from purna.server.serve import StartError, serve

    try:
        serve(port=port, demo=demo, say=click.echo)
    except StartError as error:
        raise BadInput(str(error)) from None
