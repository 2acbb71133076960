from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.editing import RevisionForm
from accounts.models import ApiToken, Invitation, Membership, Organisation, User
from accounts.services.tokens import MOST_DAYS, USUAL_DAYS


class OrganisationForm(RevisionForm):
    class Meta:
        model = Organisation
        fields = ["name", "self_approval", "require_totp"]


class RoleForm(RevisionForm):
    class Meta:
        model = Membership
        fields = ["role"]


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["email", "role"]


class TokenForm(forms.ModelForm):
    days = forms.IntegerField(label=_("Days until it expires"), initial=USUAL_DAYS, min_value=1, max_value=MOST_DAYS)

    class Meta:
        model = ApiToken
        fields = ["name", "days", "read_only"]


class ProfileForm(forms.Form):
    name = forms.CharField(
        label=pgettext_lazy("person", "Name"),
        max_length=150,
        required=False,
        help_text=_("Shown on approvals, in reports and in the audit trail."),
    )
    email = forms.EmailField(label=_("Email address"), max_length=254, help_text=_("You sign in with it."))


class NewAccountForm(forms.Form):
    name = forms.CharField(
        label=pgettext_lazy("person", "Name"), max_length=150, widget=forms.TextInput({"autocomplete": "name"})
    )
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("At least 10 characters, and not a common password."),
    )
    password_again = forms.CharField(
        label=_("Password, again"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def __init__(self, *args: Any, email: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.email = email

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"], self._named_user())
        return self.cleaned_data["password"]

    def clean_password_again(self) -> str:
        again = self.cleaned_data["password_again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError(_("The two passwords differ."))
        return again

    def new_user(self) -> User:
        user = self._named_user()
        user.set_password(self.cleaned_data["password"])
        return user

    def _named_user(self) -> User:
        return User(email=self.email, name=self.cleaned_data.get("name", ""))
