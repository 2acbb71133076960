import click

from purna.cli.django_setup import data_option, start_django


@click.command()
@data_option
def command() -> None:
    """Print every failed sign-in as CSV, those to unknown addresses too.

    \b
    Example:
      purna failed-sign-ins > attempts.csv
    """
    start_django()
    from accounts.audit.export import chunks
    from accounts.models import NO_ORGANISATION, AuditEvent

    events = AuditEvent.objects.filter(chain=NO_ORGANISATION, action="sign_in_failed").prefetch_related("parts")
    for chunk in chunks(events, "csv"):
        click.echo(chunk, nl=False)
