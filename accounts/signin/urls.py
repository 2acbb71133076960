"""Those of allauth's pages that Purna uses. Sign-up and the keeping of several email addresses are left out."""

from collections.abc import Callable
from typing import Any

from allauth.account import views as account
from allauth.socialaccount import views as social
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import include, path, re_path
from requests import RequestException

from accounts.access import View


def _reset_password(request: HttpRequest) -> HttpResponse:
    if settings.EMAIL_CONFIGURED:
        return account.password_reset(request)
    return render(request, "account/password_reset_without_mail.html")


def _with_provider(view: Callable[..., HttpResponse]) -> View:
    def reach(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not settings.SOCIALACCOUNT_PROVIDERS:
            raise Http404
        try:
            return view(request, **kwargs)
        except RequestException:
            return render(request, "socialaccount/authentication_error.html", status=502)

    return reach


urlpatterns = [
    path("login/", account.login, name="account_login"),
    path("logout/", account.logout, name="account_logout"),
    path("inactive/", account.account_inactive, name="account_inactive"),
    path("reauthenticate/", account.reauthenticate, name="account_reauthenticate"),
    path("password/change/", account.password_change, name="account_change_password"),
    path("password/set/", account.password_set, name="account_set_password"),
    path("password/reset/", _reset_password, name="account_reset_password"),
    path("password/reset/done/", account.password_reset_done, name="account_reset_password_done"),
    path("password/reset/key/done/", account.password_reset_from_key_done, name="account_reset_password_from_key_done"),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        account.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/cancelled/", social.login_cancelled, name="socialaccount_login_cancelled"),
    re_path(r"^(?P<provider_id>oidc)/login/$", _with_provider(oidc.login), name="openid_connect_login"),
    re_path(r"^(?P<provider_id>oidc)/callback/$", _with_provider(oidc.callback), name="openid_connect_callback"),
]
