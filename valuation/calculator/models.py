"""A calculation that a signed-in user has kept."""

from typing import TYPE_CHECKING, Any, ClassVar, Self

from django.db import models
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from accounts.models import Owned, OwnedQuerySet, User

if TYPE_CHECKING:
    from accounts.access import Actor


class SavedCalculationQuerySet(OwnedQuerySet["SavedCalculation"]):
    def of(self, actor: "Actor") -> Self:
        """A calculation may hold a person's own salary, so colleagues don't see it."""
        return super().of(actor).filter(user=actor.user)


class SavedCalculation(Owned):
    user = models.ForeignKey(User, models.CASCADE, related_name="+", editable=False, verbose_name=_("user"))
    name = models.CharField(_("name"), max_length=200)
    inputs = models.JSONField(_("inputs"), help_text=_("The parameters of the calculator's address, as text."))
    benefit = models.FloatField(_("benefit at retirement"), editable=False)
    pvfb = models.FloatField(_("present value of future benefits"), editable=False)

    objects: ClassVar[Any] = SavedCalculationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("saved calculation")
        verbose_name_plural = _("saved calculations")

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        return f"{reverse('calculator:result')}?{urlencode(self.inputs)}"

    def audited_fields(self) -> dict[str, Any]:
        # Colleagues read the audit trail.
        return {"name": self.name}
