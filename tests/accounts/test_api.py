"""What every endpoint shares: tokens, errors, limits, ETags and idempotency."""

import io
import re
from unittest import mock

import pytest
from django.core.management import call_command
from django.utils import timezone
from rest_framework.response import Response
from rest_framework.test import APIClient, APIRequestFactory, force_authenticate
from rest_framework.views import APIView

from accounts.api.idempotency import idempotent
from accounts.models import ApiToken, AuditEvent, Membership, Role


def refusal(response):
    (error,) = response.json()["errors"]
    assert set(error) == {"code", "message", "field"}
    return response.status_code, error["code"]


def test_a_token_is_shown_once_and_stored_as_a_digest(viewer, pages):
    page = pages(viewer).post("/tokens/new/", {"name": "Payroll", "days": 30})
    secret = re.search(r"purna_[\w-]+", page.text)[0]
    assert APIClient().get("/api/v1/", headers={"Authorization": f"Bearer {secret}"}).json()["role"] == "viewer"
    assert secret not in f"{ApiToken.objects.values()}{AuditEvent.objects.get().details}"
    assert secret not in pages(viewer).get("/tokens/").text


def test_an_expired_or_revoked_token_is_refused(analyst, bearer, pages):
    expired, revoked = bearer(analyst), bearer(analyst)
    ApiToken.objects.filter(pk=expired.token.pk).update(expires_at=timezone.now())
    pages(analyst).post(f"/tokens/{revoked.token.pk}/revoke/")
    assert {refusal(client.get("/api/v1/")) for client in (expired, revoked)} == {(401, "authentication_failed")}


def test_a_read_only_token_changes_nothing(owner, bearer):
    client = bearer(owner, read_only=True)
    assert client.get("/api/v1/memberships/").status_code == 200
    assert refusal(client.post("/api/v1/tokens/", {"name": "Stronger"})) == (403, "read_only_token")


def test_a_token_has_its_holders_present_role_in_one_organisation(owner, outsider, bearer):
    client = bearer(owner)
    Membership.objects.create(user=owner.user, organisation=outsider.organisation, role=Role.OWNER)
    assert client.get(f"/api/v1/organisations/{outsider.organisation.pk}/").status_code == 404
    owner.user.memberships.update(role=Role.VIEWER)
    assert client.get("/api/v1/invitations/").status_code == 403


def test_a_token_makes_none_that_outlives_it(analyst, bearer):
    client = bearer(analyst, days=1)
    made = client.post("/api/v1/tokens/", {"name": "Longer", "days": 700}).json()
    assert ApiToken.objects.get(pk=made["id"]).expires_at == client.token.expires_at
    assert AuditEvent.objects.first().who["token"] == "Payroll"


def test_only_an_owner_reaches_a_teammates_token(analyst, actuary, owner, api, bearer):
    address = f"/api/v1/tokens/{bearer(analyst).token.pk}/"
    assert [api(actor).delete(address).status_code for actor in (actuary, owner)] == [404, 204]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("{", (400, "parse_error")),
        ("[]", (400, "invalid")),
        ("{}", (400, "required")),
        ('{"name": "a", "readonly": true}', (400, "unknown_field")),
        ('{"name": "\\u0000"}', (400, "parse_error")),
        ('{"name": "a", "days": NaN}', (400, "parse_error")),
        ('{"name": "a", "days": 1e999}', (400, "parse_error")),
        pytest.param(b"\xff\xfe", (400, "parse_error"), id="not UTF-8"),
        pytest.param("[" * 100_000, (400, "parse_error"), id="deep"),
        pytest.param(" " * (11 * 2**20), (413, "too_large"), id="large"),
    ],
)
def test_a_malformed_body_gets_the_one_error_shape(viewer, api, body, expected):
    assert refusal(api(viewer).post("/api/v1/tokens/", body, content_type="application/json")) == expected


def test_so_does_every_other_refusal(viewer, api):
    client = api(viewer)
    assert refusal(APIClient().get("/api/v1/tokens/")) == (401, "not_authenticated")
    assert refusal(client.get("/api/v1/nothing/")) == (404, "not_found")
    assert refusal(client.post("/api/v1/tokens", {"name": "No slash"})) == (404, "not_found")
    assert refusal(client.get("/api/v1/tokens/?page=7", headers={"Accept": "text/html"})) == (404, "not_found")
    assert refusal(client.put("/api/v1/tokens/")) == (405, "method_not_allowed")
    assert refusal(client.post("/api/v1/tokens/", "a", content_type="text/plain")) == (415, "unsupported_media_type")
    assert refusal(client.get("/api/v1/tokens/", headers={"Host": "other.example.org"})) == (400, "bad_request")
    client.raise_request_exception = False
    with mock.patch("accounts.services.create_token", side_effect=RuntimeError):
        assert refusal(client.post("/api/v1/tokens/", {"name": "Payroll"})) == (500, "server_error")


def test_requests_are_limited_for_each_user_and_each_address(viewer, analyst, api, client, settings):
    settings.USER_REQUESTS_PER_MINUTE = settings.PUBLIC_REQUESTS_PER_MINUTE = 2
    with mock.patch("accounts.limits.time") as clock:
        clock.time.return_value = 45
        *allowed, refused = [api(viewer).get("/api/v1/") for _ in range(3)]
        assert [response.status_code for response in allowed] == [200, 200]
        assert (refusal(refused), refused["Retry-After"]) == ((429, "throttled"), "15")
        assert api(analyst).get("/api/v1/").status_code == 200
        guesses = [client.get("/account/invitations/guess/", HTTP_X_FORWARDED_FOR=f"192.0.2.{n}") for n in range(3)]
        assert [response.status_code for response in guesses] == [404, 404, 429]
        clock.time.return_value = 60
        assert api(viewer).get("/api/v1/").status_code == 200


def test_two_editors_cannot_overwrite_each_other(owner, api):
    client, address = api(owner), f"/api/v1/organisations/{owner.organisation.pk}/"
    read = client.get(address)
    assert client.patch(address, {"name": "First"}, headers={"If-Match": read["ETag"]})["ETag"] == '"2"'
    assert refusal(client.patch(address, {"name": "Second"}, headers={"If-Match": read["ETag"]})) == (412, "stale")
    assert refusal(client.put(address, read.json() | {"name": "Second"})) == (412, "stale")
    assert client.get(address).json()["name"] == "First"


@pytest.fixture
def start():
    """Posts to an endpoint that starts work, and counts the starts."""
    started = []

    class Starter(APIView):
        @idempotent
        def post(self, request):
            if request.data.get("bad"):
                return Response(status=400)
            started.append(request.data)
            return Response({"id": len(started)}, 202, headers={"Location": f"/work/{len(started)}/"})

    def post(actor, body, key):
        request = APIRequestFactory().post("/work/", body, headers={"Idempotency-Key": key})
        request.actor = actor
        force_authenticate(request, actor.user)
        return Starter.as_view()(request)

    return post


def test_a_repeated_request_gets_its_first_answer(start, analyst, outsider):
    first, again = start(analyst, {"plan": 1}, "key"), start(analyst, {"plan": 1}, "key")
    assert (again.status_code, again.data, again["Location"]) == (202, first.data, "/work/1/")
    assert start(analyst, {"plan": 2}, "key").status_code == 422
    assert start(outsider, {"plan": 1}, "key").data == {"id": 2}


def test_a_refusal_uses_no_key(start, analyst):
    assert [start(analyst, {"bad": bad}, "key").status_code for bad in (True, False)] == [400, 202]


def test_the_schema_is_valid_and_has_no_warnings():
    schema = io.StringIO()
    call_command("spectacular", "--fail-on-warn", "--validate", stdout=schema)
    assert all(text in schema.getvalue() for text in ("/api/v1/audit-events/", "If-Match", "schemas/Refusal"))
