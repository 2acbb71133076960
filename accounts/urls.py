from django.urls import path, re_path

from accounts.views import account, history, organisations, people, tokens

app_name = "accounts"
urlpatterns = [
    # What lies below account/ stays open to someone who has yet to set up a required second factor.
    path("account/", account.overview, name="account"),
    path("account/edit/", account.edit, name="account-edit"),
    path("account/invitations/<slug:secret>/", account.invitation, name="invitation"),
    path("account/switch/", organisations.switch, name="switch"),
    path("organisations/", organisations.index, name="organisations"),
    path("organisations/new/", organisations.create, name="organisation-new"),
    path("organisations/<int:pk>/edit/", organisations.edit, name="organisation-edit"),
    path("people/", people.index, name="people"),
    path("people/invite/", people.invite, name="invite"),
    path("people/<int:pk>/role/", people.change_role, name="role"),
    path("people/<int:pk>/remove/", people.remove, name="remove"),
    path("people/invitations/<int:pk>/withdraw/", people.withdraw, name="withdraw"),
    path("tokens/", tokens.index, name="tokens"),
    path("tokens/new/", tokens.create, name="token-new"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token-revoke"),
    path("history/", history.trail, name="trail"),
    re_path(r"^history/export\.(?P<ending>csv|json)$", history.export_trail, name="trail-export"),
    path("history/check/", history.check, name="trail-check"),
    path("history/<int:pk>/", history.event, name="event"),
    path("history/<int:pk>/erase/", history.erase_subject, name="erase-subject"),
    path("history/<int:pk>/erase-user/", history.erase_user, name="erase-user"),
]
