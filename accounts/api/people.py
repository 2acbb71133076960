"""Organisations, members, invitations and tokens."""

from typing import Any

from rest_framework import mixins, serializers

from accounts import mail, services
from accounts.api.base import OwnedSerializer, OwnedViewSet, ScopedViewSet
from accounts.models import ApiToken, Invitation, Membership, Organisation, Role
from accounts.services.tokens import MOST_DAYS, USUAL_DAYS


class OrganisationSerializer(OwnedSerializer):
    class Meta:
        model = Organisation
        fields = ["id", "name", "self_approval", "require_totp", "revision", "created_at"]


class OrganisationViewSet(OwnedViewSet):
    """The organisations that you belong to. A token sees only its own, also after adding another."""

    queryset = Organisation.objects.all()
    serializer_class = OrganisationSerializer
    http_method_names = ["get", "head", "options", "post", "put", "patch"]
    search_fields = ["name"]
    filterset_fields = ["require_totp"]
    write_role = Role.VIEWER  # What counts is the role in the organisation concerned, which may be another.
    save_service = services.save_organisation

    def check_object_permissions(self, request: Any, obj: Organisation) -> None:
        if self.action != "retrieve":
            self.actor.within(obj).require(Role.OWNER)

    def create(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        self.actor.require(Role.OWNER)
        return super().create(request, *args, **kwargs)

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = Organisation()
        self.perform_update(serializer)


class MembershipSerializer(OwnedSerializer):
    email = serializers.EmailField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "user", "email", "name", "role", "revision"]
        read_only_fields = ["user"]


class MembershipViewSet(OwnedViewSet):
    """The organisation's people. An owner changes their roles and removes them; they join by invitation."""

    queryset = Membership.objects.all()
    serializer_class = MembershipSerializer
    http_method_names = ["get", "head", "options", "put", "patch", "delete"]
    search_fields = ["user__name", "user__email"]
    filterset_fields = ["role"]
    write_role = Role.OWNER
    save_service, delete_service = services.change_role, services.remove_member


class _IssuedViewSet(
    mixins.CreateModelMixin, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, ScopedViewSet
):
    """For what is made with a secret, and never changed."""


class InvitationSerializer(OwnedSerializer):
    link = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, when it is made.")

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "expires_at", "link"]
        read_only_fields = ["expires_at"]


class InvitationViewSet(_IssuedViewSet):
    """Open invitations, for owners. The link is also mailed, where mail is configured."""

    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    search_fields = ["email"]
    filterset_fields = ["role"]
    ordering_fields = ["email", "expires_at"]
    read_role = write_role = Role.OWNER

    def perform_create(self, serializer: Any) -> None:
        serializer.instance, secret = services.invite(actor=self.actor, **serializer.validated_data)
        serializer.instance.link = mail.invitation_link(self.request, secret)
        mail.send_invitation(serializer.instance, serializer.instance.link)

    def perform_destroy(self, instance: Invitation) -> None:
        services.withdraw_invitation(actor=self.actor, instance=instance)


class TokenSerializer(OwnedSerializer):
    holder = serializers.EmailField(source="membership.user.email", read_only=True)
    days = serializers.IntegerField(write_only=True, default=USUAL_DAYS, min_value=1, max_value=MOST_DAYS)
    secret = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, when it is made.")

    class Meta:
        model = ApiToken
        fields = ["id", "name", "holder", "read_only", "days", "created_at", "expires_at", "last_used_at", "secret"]
        read_only_fields = ["expires_at"]


class TokenViewSet(_IssuedViewSet):
    """Your tokens, and for an owner everyone's. One made with a token expires no later than that token."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer
    search_fields = ["name"]
    filterset_fields = ["read_only"]
    ordering_fields = ["name", "created_at", "expires_at", "last_used_at"]
    write_role = Role.VIEWER

    def perform_create(self, serializer: Any) -> None:
        serializer.instance, secret = services.create_token(actor=self.actor, **serializer.validated_data)
        serializer.instance.secret = secret

    def perform_destroy(self, instance: ApiToken) -> None:
        services.revoke_token(actor=self.actor, instance=instance)
