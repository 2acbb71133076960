"""The filters of the trail, the same for its page, its exports and the API."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.audit import wording
from accounts.models import AuditEvent, AuditPart, Channel
from web.fields import DateField


def action_choices() -> list[tuple[str, str]]:
    return sorted(((code, str(label)) for code, label in wording.ACTIONS.items()), key=lambda pair: pair[1])


class IdFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField


class EventFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label=_("Name or value"), method="containing", max_length=200)
    action = django_filters.ChoiceFilter(label=_("Action"), choices=action_choices, empty_label=_("Any"))
    subject_type = django_filters.CharFilter(label=_("Kind of object"), widget=forms.Select)
    channel = django_filters.ChoiceFilter(label=_("Through"), choices=Channel.choices, empty_label=_("Any"))
    since = django_filters.DateFilter("at", "date__gte", label=_("First day"), widget=DateField.widget)
    until = django_filters.DateFilter("at", "date__lte", label=_("Last day"), widget=DateField.widget)
    subject_id = IdFilter(widget=forms.HiddenInput)
    user = IdFilter("user_id", widget=forms.HiddenInput)
    request_id = django_filters.CharFilter(widget=forms.HiddenInput)

    class Meta:
        model = AuditEvent
        fields: list[str] = []

    def containing(self, events: QuerySet[AuditEvent], name: str, text: str) -> QuerySet[AuditEvent]:
        for word in text.split():
            events = events.filter(Exists(AuditPart.objects.filter(event=OuterRef("pk"), text__icontains=word)))
        return events

    def form_for_page(self) -> Any:
        """Offers the kinds of object that this trail holds."""
        kinds = self.queryset.exclude(subject_type="").order_by().values_list("subject_type", flat=True).distinct()
        choices = sorted(((kind, capfirst(wording.kind_of(kind))) for kind in kinds), key=lambda pair: pair[1])
        self.form.fields["subject_type"].widget.choices = [("", _("Any")), *choices]
        return self.form
