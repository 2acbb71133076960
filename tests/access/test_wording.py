"""Every app's events can be read, in both languages."""

from django.utils import translation

from accounts.audit.wording import ACTIONS, Worded
from accounts.models import AuditEvent
from tests.access.world import build_world

SAME_IN_BOTH = {"Status", "Label", "Format"}


def test_every_action_and_field_has_a_label_of_its_own(owner):
    build_world(owner, "Contoh")
    for event in AuditEvent.objects.of(owner):
        assert event.action in ACTIONS
        english = [line.label for line in Worded(event).lines]
        with translation.override("id"):
            indonesian = [line.label for line in Worded(event).lines]
        assert len(set(english)) == len(english), english
        assert set(english) & set(indonesian) <= SAME_IN_BOTH
