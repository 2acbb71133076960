"""How a route is described and visited."""

import io
import zipfile
from itertools import product
from typing import NamedTuple

from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse
from pypdf import PdfReader

# Who may use a route, from the fewest rights to the most.
ANYONE, SIGNED_IN, VIEWER, ANALYST, ACTUARY, OWNER, NOBODY = range(7)


class Route:
    """`role` may read and `write` may write; it is `role` unless given. `body` is what a write sends.

    The other keywords fill the address, and `query` its query string. A value that names a row of the world
    (see world.py) stands for that row's id. A tuple of values makes an address for each.
    """

    def __init__(self, role, *, write=None, query=None, body=None, **arguments):
        self.role, self.write, self.query, self.arguments = role, write or role, query or {}, arguments
        self.body = body

    def names_a_row(self, world):
        return any(hasattr(world, str(value)) for values in self.arguments.values() for value in _each(values))

    def addresses(self, name, world):
        for arguments, query in product(_filled(self.arguments, world), _filled(self.query, world)):
            yield reverse(name, kwargs=arguments, query=query)


def _each(value):
    return value if isinstance(value, tuple) else (value,)


def _filled(values, world):
    for chosen in product(*map(_each, values.values())):
        rows = [getattr(world, str(value), value) for value in chosen]
        yield {key: getattr(row, "pk", row) for key, row in zip(values, rows, strict=True)}


def admin(model, row, *, add=ANALYST, change=ANALYST, delete=ANALYST):
    """The five routes that the admin gives a model."""
    return {
        f"admin:{model}_changelist": Route(VIEWER),
        f"admin:{model}_history": Route(VIEWER, object_id=row),
        f"admin:{model}_add": Route(add),
        f"admin:{model}_change": Route(VIEWER, write=change, object_id=row),
        f"admin:{model}_delete": Route(delete, object_id=row),
    }


def route_names(resolver=None, prefix=""):
    """The name of every route of the site, or the pattern of one that has none."""
    for pattern in (resolver or get_resolver()).url_patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern, prefix + (f"{pattern.namespace}:" if pattern.namespace else ""))
        else:
            yield f"{prefix}{pattern.name or pattern.pattern}"


class Answer(NamedTuple):
    response: object
    content: bytes

    @property
    def status(self):
        return self.response.status_code

    @property
    def is_refusal(self):
        to_sign_in = self.response.get("Location", "").startswith(("/account/login/", "/admin/login/"))
        return self.status in (401, 403, 404) or to_sign_in

    @property
    def files(self):
        """Its text by file name: of each file in an archive or a workbook, or under its own type."""
        if self.content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(self.content)) as archive:
                return {name: archive.read(name).decode(errors="replace") for name in archive.namelist()}
        if self.content.startswith(b"%PDF"):
            return {"pdf": " ".join(page.extract_text() for page in PdfReader(io.BytesIO(self.content)).pages)}
        return {self.response.get("Content-Type", "").split(";")[0]: self.content.decode(errors="replace")}

    def mentions(self, word):
        return any(word in text for text in [*self.files.values(), str(self.response.headers)])


def visit(client, method, address, **options):
    """Whatever the request changes is undone, on the server and in the client's cookies."""
    cookies = client.cookies.output(header="", attrs=[], sep=";")
    client.raise_request_exception = False
    with transaction.atomic():
        response = getattr(client, method.lower())(address, **options)
        answer = Answer(response, response.getvalue())
        transaction.set_rollback(True)
    client.cookies.clear()
    client.cookies.load(cookies)
    return answer
