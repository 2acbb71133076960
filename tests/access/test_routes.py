"""Every route, by every method, as each kind of visitor."""

from itertools import product

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client

from accounts.models import Organisation, User
from accounts.services import create_token
from tests.access.routes import ROUTES
from tests.access.walk import ACTUARY, ANALYST, ANYONE, OWNER, SIGNED_IN, VIEWER, route_names, visit
from tests.access.world import build_world

SECRET = "Rahasia"
# Django's own redirect from each row's old address to its `_change` route, which is walked.
ADMIN_REDIRECT = "admin:<path:object_id>/"


def every_request(world):
    for name, route in ROUTES.items():
        # Pages and the admin tell POST from the other methods, which they all take for GET.
        methods = ["GET", "POST", "PUT", "PATCH", "DELETE"] if name.startswith("api:") else ["GET", "POST"]
        for address, method in product(route.addresses(name, world), methods):
            yield name, route, method, address


def faults_of(client, world, level, *, outside=False):
    for name, route, method, address in every_request(world):
        needed = route.role if method == "GET" else route.write
        allowed = level >= needed and not (outside and route.names_a_row(world))
        allowed &= (name, level) != ("home", SIGNED_IN)  # It tells them to ask for an invitation.
        if allowed and method != "GET" and level > needed:
            continue  # The lowest role that may write is walked too.
        answer = visit(client, method, address, data=None if method == "GET" else route.body)
        place = f"{method} {address} ({name}) gives {answer.status} and"
        # The API asks for the role before it looks whether the method exists.
        offered = answer.status != 405 and method in answer.response.get("Allow", method)
        if answer.status >= 500 and name != "readiness":
            yield f"{place} is a server error"
        elif offered and answer.is_refusal == allowed:
            yield f"{place} should be {'allowed' if allowed else 'refused'}"
        elif outside and answer.mentions(SECRET):
            yield f"{place} shows the organisation's data"


def check(client, world, level, **options):
    faults = list(faults_of(client, world, level, **options))
    assert not faults, "\n".join(faults)


def with_second_factor(user):
    TOTP.activate(user, generate_totp_secret())
    RecoveryCodes.activate(user)
    client = Client()
    client.force_login(user)
    return client


def test_every_route_is_known():
    assert set(route_names()) - {ADMIN_REDIRECT} == set(ROUTES), "each route needs a line in tests/access/routes.py"


@pytest.mark.parametrize(
    ("role", "level"), [("viewer", VIEWER), ("analyst", ANALYST), ("actuary", ACTUARY), ("owner", OWNER)]
)
def test_a_member_may_do_what_their_role_allows_and_no_more(db, request, role, level):
    actor = request.getfixturevalue(role)
    check(with_second_factor(actor.user), build_world(actor, SECRET), level)


def test_another_organisations_owner_reaches_nothing(owner, outsider):
    check(with_second_factor(outsider.user), build_world(owner, SECRET), OWNER, outside=True)


def test_a_user_with_no_organisation_reaches_nothing(owner):
    client = with_second_factor(User.objects.create_user("nobody@example.org"))
    check(client, build_world(owner, SECRET), SIGNED_IN, outside=True)


def test_a_signed_out_visitor_reaches_nothing(owner):
    check(Client(), build_world(owner, SECRET), ANYONE, outside=True)


def test_a_member_without_the_required_second_factor_sees_nothing(owner, pages):
    world = build_world(owner, SECRET)
    Organisation.objects.update(require_totp=True, name="Shown in the menu")
    client = pages(owner)
    for _, route, method, address in every_request(world):
        answer, place = visit(client, method, address), f"{method} {address}"
        assert not answer.mentions(SECRET), place
        sent_to_set_it_up = answer.response.get("Location") == "/account/2fa/totp/activate/"
        assert route.role < VIEWER or answer.is_refusal or sent_to_set_it_up or answer.status == 405, place


def test_a_read_only_token_changes_nothing(owner):
    world = build_world(owner, SECRET)
    client = Client(headers={"Authorization": f"Bearer {create_token(actor=owner, name='A', read_only=True)[1]}"})
    for name, route, method, address in every_request(world):
        if route.role != ANYONE and not (name.startswith("api:") and method == "GET" and route.role <= VIEWER):
            answer = visit(client, method, address)
            assert answer.is_refusal or answer.status == 405, f"{method} {address}"
