"""The audit trail, to be read only."""

from typing import Any

from django.contrib import admin
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.admin.base import ScopedAdmin
from accounts.admin.site import site
from accounts.audit import filters, wording
from accounts.models import AuditEvent


class ActionFilter(admin.SimpleListFilter):
    title = _("action")
    parameter_name = "action"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return filters.action_choices()

    def queryset(self, request: Any, queryset: Any) -> Any:
        return queryset.filter(action=self.value()) if self.value() else queryset


@admin.register(AuditEvent, site=site)
class AuditEventAdmin(ScopedAdmin):
    list_display = ["at", "who", "worded_action", "subject", "channel"]
    list_filter = ["at", "channel", ActionFilter]
    search_fields = ["parts__text"]
    fields = ["at", "who", "worded_action", "subject", "channel", "lines", "request_id", "number", "digest"]

    @admin.display(description=_("Who"))
    def who(self, event: AuditEvent) -> str:
        return wording.Worded(event).who

    @admin.display(description=_("Action"))
    def worded_action(self, event: AuditEvent) -> str:
        return wording.Worded(event).action

    @admin.display(description=_("Object"))
    def subject(self, event: AuditEvent) -> str:
        worded = wording.Worded(event)
        return ": ".join(filter(None, [worded.kind, worded.subject]))

    @admin.display(description=_("Details"))
    def lines(self, event: AuditEvent) -> str:
        return format_html_join("", "<div>{}</div>", ([line] for line in wording.Worded(event).lines))
