from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CensusConfig(AppConfig):
    name = "valuation.census"
    verbose_name = _("Censuses")
