"""Invitations, roles and organisations."""

import re

import pytest
from django.test import Client
from django.utils import timezone

from accounts import services
from accounts.models import ApiToken, AuditEvent, Invitation, Membership, Organisation, Role, User
from web.errors import ConflictError

NEW_ACCOUNT = {"name": "Sari", "password": "a long enough one", "password_again": "a long enough one"}


def membership(actor):
    return Membership.objects.get(user=actor.user, organisation=actor.organisation)


def actions(organisation):
    return list(AuditEvent.objects.filter(organisation=organisation).order_by("pk").values_list("action", flat=True))


def link_for(owner, email, role=Role.ANALYST):
    return f"/account/invitations/{services.invite(actor=owner, email=email, role=role)[1]}/"


def test_an_invited_person_makes_an_account_and_is_signed_in(owner, pages, client):
    page = pages(owner).post("/people/invite/", {"email": "Sari@Example.org", "role": "actuary"})
    link = re.search(r"/account/invitations/([\w-]+)/", page.text)
    assert link[1] not in str(Invitation.objects.values())

    assert client.post(link[0], NEW_ACCOUNT).url == "/"
    assert client.get("/api/v1/").json()["email"] == "sari@example.org"
    assert client.get("/api/v1/").json()["role"] == "actuary"
    assert actions(owner.organisation)[-3:] == ["invited", "joined", "signed_in"]
    assert Client().get(link[0]).status_code == 404


@pytest.mark.parametrize("typed", [{"password": "short", "password_again": "short"}, {"password_again": "another one"}])
def test_a_poor_password_makes_no_account(owner, client, typed):
    assert client.post(link_for(owner, "sari@example.org"), NEW_ACCOUNT | typed).context["form"].errors
    assert not User.objects.filter(email="sari@example.org").exists()


def test_a_link_opens_no_existing_account(owner, outsider, viewer, pages, client):
    link = link_for(owner, outsider.user.email)
    assert "has an account already" in client.post(link, NEW_ACCOUNT).text
    assert "another address" in pages(viewer).post(link).text
    assert outsider.user.memberships.count() == 1

    theirs = pages(outsider)
    theirs.post(link)
    assert theirs.get("/api/v1/").json()["organisation"]["id"] == owner.organisation.pk


def test_an_expired_replaced_or_withdrawn_link_is_dead(owner, pages, client):
    replaced, withdrawn, expired = (link_for(owner, f"{name}@example.org") for name in "aab")
    pages(owner).post(f"/people/invitations/{Invitation.objects.get(email='a@example.org').pk}/withdraw/")
    Invitation.objects.update(expires_at=timezone.now())
    assert [client.post(link, NEW_ACCOUNT).status_code for link in (replaced, withdrawn, expired)] == [404] * 3


def test_an_invitation_is_mailed_where_mail_is_configured(owner, api, settings, mailoutbox):
    settings.EMAIL_CONFIGURED, settings.PUBLIC_URL = True, "https://purna.example.org"
    link = api(owner).post("/api/v1/invitations/", {"email": "sari@example.org", "role": "viewer"}).json()["link"]
    assert link.startswith("https://purna.example.org/account/invitations/")
    assert link in mailoutbox[0].body
    assert api(owner).get("/api/v1/invitations/").json()["results"][0]["link"] is None


def test_a_member_is_not_invited_again(owner, viewer, pages):
    page = pages(owner).post("/people/invite/", {"email": viewer.user.email, "role": "owner"})
    assert page.context["form"].errors == {"email": ["This person is a member already."]}


@pytest.mark.parametrize(
    ("address", "channel"), [("/people/{}/role/", "page"), ("/admin/accounts/membership/{}/change/", "admin")]
)
def test_a_change_of_role_is_recorded_and_a_stale_form_refused(owner, viewer, pages, address, channel):
    for role in ("actuary", "owner"):
        pages(owner).post(address.format(membership(viewer).pk), {"role": role, "seen_revision": 1})
    assert membership(viewer).role == "actuary"
    event = AuditEvent.objects.get(action="role_changed")
    assert (event.channel, event.details["changes"]) == (channel, {"role": ["viewer", "actuary"]})


def test_the_last_owner_stays(owner, api):
    address = f"/api/v1/memberships/{membership(owner).pk}/"
    assert api(owner).patch(address, {"role": "viewer"}).status_code == 409
    with pytest.raises(ConflictError):
        services.remove_member(actor=owner, instance=membership(owner))
    assert membership(owner).role == "owner"


def test_a_removed_owner_loses_their_session_tokens_and_links(owner, actuary, api, pages, bearer):
    api(owner).patch(f"/api/v1/memberships/{membership(actuary).pk}/", {"role": "owner"})
    session, token, link = pages(owner), bearer(owner), link_for(owner, "friend@example.org", Role.OWNER)
    pages(actuary).post(f"/people/{membership(owner).pk}/remove/")
    assert session.get("/people/").status_code == 403
    assert token.get("/api/v1/").status_code == 401
    assert Client().get(link).status_code == 404
    assert not ApiToken.objects.exists()


def test_an_owner_adds_an_organisation_and_switches_between_them(owner, outsider, pages):
    client = pages(owner)

    def working_in():
        return client.get("/api/v1/").json()["organisation"]["name"]

    client.post("/organisations/new/", {"name": "Second client"})
    assert working_in() == "Second client"
    assert [row.organisation.name for row in client.get("/organisations/?q=second").context["page"]] == [working_in()]
    client.post("/account/switch/", {"organisation": owner.organisation.pk})
    assert working_in() == "Dana Pensiun Contoh"
    assert client.post("/account/switch/", {"organisation": outsider.organisation.pk}).status_code == 404


def test_a_form_from_before_a_switch_is_refused(owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner.user)
    token = {"csrfmiddlewaretoken": str(client.get("/tokens/new/").context["csrf_token"])}
    assert client.post("/account/switch/", token | {"organisation": owner.organisation.pk}).status_code == 302
    assert client.post("/tokens/new/", token | {"name": "Payroll", "days": 5}).status_code == 403


def test_organisations_are_made_and_changed_in_the_admin_and_the_api(owner, pages, api):
    pages(owner).post("/admin/accounts/organisation/add/", {"name": "By admin"})
    made = api(owner).post("/api/v1/organisations/", {"name": "By API"}).json()
    api(owner).patch(f"/api/v1/organisations/{made['id']}/", {"self_approval": True})
    assert {row.name for row in owner.user.organisations} == {"By API", "By admin", "Dana Pensiun Contoh"}
    assert AuditEvent.objects.get(organisation=made["id"], action="changed").details["changes"] == {
        "self_approval": [False, True]
    }


def test_owning_one_organisation_gives_no_say_in_another(owner, outsider, api, pages):
    Membership.objects.create(user=owner.user, organisation=outsider.organisation, role=Role.ACTUARY)
    pk = outsider.organisation.pk
    assert api(owner).patch(f"/api/v1/organisations/{pk}/", {"name": "Mine"}).status_code == 403
    assert pages(owner).post(f"/organisations/{pk}/edit/", {"name": "Mine"}).status_code == 403
    assert pages(owner).post(f"/admin/accounts/organisation/{pk}/change/", {"name": "Mine"}).status_code == 403


def test_a_required_second_factor_is_not_lifted_from_another_organisation(owner, api):
    strict = services.save_organisation(actor=owner, instance=Organisation(name="Strict", require_totp=True))
    assert api(owner).patch(f"/api/v1/organisations/{strict.pk}/", {"require_totp": False}).status_code == 403


def test_the_first_owner_is_made_once(db):
    email, password = services.create_first_owner()
    assert User.objects.get(email=email).check_password(password)
    assert services.create_first_owner() is None
