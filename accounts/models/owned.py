"""The base of every model that belongs to an organisation."""

from typing import TYPE_CHECKING, Any, Self, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models.people import Organisation

if TYPE_CHECKING:
    from accounts.access import Actor

_Row = TypeVar("_Row", bound=models.Model, covariant=True)


class OwnedQuerySet(models.QuerySet[_Row]):
    def of(self, actor: "Actor") -> Self:
        """The rows that this actor may see. Every page, endpoint and form choice starts here."""
        return self.filter(organisation=actor.organisation)


class Owned(models.Model):
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="+", editable=False, verbose_name=_("organisation")
    )
    # Forms carry it in a hidden field and the API as the ETag, so that two editors can't overwrite each other.
    revision = models.PositiveIntegerField(_("revision"), default=1, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    updated_at = models.DateTimeField(_("changed"), auto_now=True)

    objects = OwnedQuerySet.as_manager()

    class Meta:
        abstract = True

    def revise(self, **fields: Any) -> None:
        """Save these fields as the next revision. The row must be locked, and the caller records the event."""
        for name, value in {"revision": self.revision + 1, **fields}.items():
            setattr(self, name, value)
        self.save()

    def audited_fields(self) -> dict[str, Any]:
        """What the audit trail shows of this row before and after a change."""
        return {field.name: self._audited_value(field) for field in self._meta.concrete_fields if _audited(field)}

    def _audited_value(self, field: "models.Field[Any, Any]") -> Any:
        value = field.value_from_object(self)
        # An id alone would tell an auditor nothing once its row is gone.
        return f"{getattr(self, field.name)} (#{value})" if field.is_relation and value is not None else value


def _audited(field: "models.Field[Any, Any]") -> bool:
    return field.editable and not field.primary_key
