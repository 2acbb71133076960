from django.contrib import admin

from accounts.admin import ScopedAdmin, site
from valuation.calculator.models import SavedCalculation


@admin.register(SavedCalculation, site=site)
class SavedCalculationAdmin(ScopedAdmin):
    list_display = ["name", "created_at"]
    search_fields = ["name"]
