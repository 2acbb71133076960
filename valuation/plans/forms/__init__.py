from valuation.plans.forms.assumptions import AssumptionsForm
from valuation.plans.forms.benefits import BenefitForm
from valuation.plans.forms.plans import ExportForm, ImportForm, NewPlanForm, PlanForm

__all__ = ["AssumptionsForm", "BenefitForm", "ExportForm", "ImportForm", "NewPlanForm", "PlanForm"]
