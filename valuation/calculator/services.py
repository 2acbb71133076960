"""Saving and deleting calculations. They change nothing of the fund's, so every role may."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from accounts import writes
from accounts.access import Actor
from accounts.models import Role
from actuarial import InputError
from valuation.calculator.calculation import Calculation
from valuation.calculator.forms import CalculatorForm, parameters
from valuation.calculator.models import SavedCalculation


def save_calculation(*, actor: Actor, instance: SavedCalculation) -> SavedCalculation:
    if instance._state.adding and actor.user:
        instance.user = actor.user
    _require_author(actor, instance)
    calculation = _calculate(instance.inputs)
    instance.inputs = parameters(calculation.inputs)
    instance.benefit, instance.pvfb = calculation.result["benefit"], calculation.today["pvfb"]
    return writes.save(actor=actor, instance=instance, role=Role.VIEWER)


def delete_calculation(*, actor: Actor, instance: SavedCalculation) -> None:
    _require_author(actor, instance)
    writes.delete(actor=actor, instance=instance, role=Role.VIEWER)


def _require_author(actor: Actor, instance: SavedCalculation) -> None:
    if actor.user is None or instance.user_id != actor.user.pk:
        raise PermissionDenied(_("Only your own calculations can be changed."))


def _calculate(typed: dict[str, str]) -> Calculation:
    form = CalculatorForm(typed)
    faults = [_("%(name)s: There is no such input.") % {"name": name} for name in typed if name not in form.fields]
    if form.is_valid() and not faults:
        try:
            return Calculation(form.inputs)
        except InputError as error:
            form.refuse(error)
    faults += [f"{name}: {message}" for name, messages in form.errors.items() for message in messages]
    raise ValidationError({"inputs": [ValidationError(fault, "invalid") for fault in faults]})
