import click

from purna.cli.console import BadInput, _
from purna.cli.django_setup import data_option, start_django


@click.command()
@click.argument("email")
@click.option("--remove-totp", is_flag=True, help="Also remove their authenticator app and recovery codes.")
@data_option
def command(email: str, remove_totp: bool) -> None:
    """Give a user a new random password, and end their sessions.

    \b
    Examples:
      purna reset-password sari@example.org
      purna reset-password sari@example.org --remove-totp
    """
    start_django()
    from accounts.models import User
    from accounts.services import reset_password

    user = User.objects.filter(email=email.strip().lower()).first()
    if user is None:
        raise BadInput(_("Nobody has the email address %(email)s.") % {"email": email})
    click.echo(_("Password: %(password)s") % {"password": reset_password(user=user, remove_totp=remove_totp)})
