import click

from purna.cli.console import BadInput, _
from purna.cli.django_setup import data_option, start_django


@click.command()
@click.argument("name")
@click.option("--owner", required=True, metavar="EMAIL", help="An address without an account gets one.")
@data_option
def command(name: str, owner: str) -> None:
    """Add an organisation with its first owner, who invites the others.

    \b
    Example:
      purna add-organisation "Dana Pensiun Contoh" --owner sari@example.org
    """
    start_django()
    from django.core.exceptions import ValidationError

    from accounts.services import found_organisation

    try:
        password = found_organisation(name=name, email=owner.strip())
    except ValidationError as error:
        places = {"name": "NAME", "email": "--owner"}
        raise BadInput(f"{places[field]}: {' '.join(faults)}" for field, faults in error.message_dict.items()) from None
    click.echo(_("%(email)s now owns “%(name)s”.") % {"email": owner, "name": name})
    if password:
        click.echo(_("Password: %(password)s") % {"password": password})
