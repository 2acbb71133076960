"""Sending a page's form back as a browser would."""

from django.forms import Form


def as_shown(*forms: Form) -> dict:
    fields = [field for form in forms for field in form]
    return {field.html_name: "" if field.value() is None else field.value() for field in fields}


def resubmit(client, address, **changes):
    return client.post(address, as_shown(client.get(address).context["form"]) | changes)
