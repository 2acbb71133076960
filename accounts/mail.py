"""Links that leave the site, and the mail that carries an invitation."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import Invitation

logger = logging.getLogger(__name__)


def public_link(request: HttpRequest, path: str) -> str:
    """The configured address goes before the Host header, which whoever asks for the link can choose."""
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def invitation_link(request: HttpRequest, secret: str) -> str:
    return public_link(request, reverse("accounts:invitation", args=[secret]))


def send_invitation(invitation: Invitation, link: str) -> bool:
    """Whether it was sent. The owner has the link either way."""
    if not settings.EMAIL_CONFIGURED:
        return False
    text = render_to_string("accounts/invitation.txt", {"invitation": invitation, "link": link})
    try:
        send_mail(_("An invitation to Purna"), text, None, [invitation.email])
    except OSError:
        logger.exception("An invitation could not be mailed.")
        return False
    return True
