from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Owned, User
from jobs import models as jobs
from spreadsheets.census.preview import Preview
from valuation.census.models.censuses import Census, Version
from valuation.plans.models import Plan


class Upload(models.Model):
    """A file in the database, where any worker can reach it. It is deleted once it has been imported."""

    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class UploadPiece(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="pieces")
    size = models.PositiveIntegerField()
    compressed = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)


class ImportStatus(models.TextChoices):
    READING = "reading", pgettext_lazy("import", "Reading")
    WAITING = "waiting", pgettext_lazy("import", "Waiting for you")
    IMPORTING = "importing", pgettext_lazy("import", "Importing")
    FINISHED = "finished", pgettext_lazy("import", "Imported")
    FAILED = "failed", pgettext_lazy("import", "Not imported")
    CANCELLED = "cancelled", pgettext_lazy("import", "Cancelled")


IN_PROGRESS = (ImportStatus.READING, ImportStatus.IMPORTING)


class ImportFailure(models.TextChoices):
    INPUTS = "inputs", _("The file has problems.")
    CENSUS_CHANGED = "census_changed", _("The census date was changed while the file was being checked. Try again.")
    CRASHED = jobs.Failure.CRASHED.value, jobs.Failure.CRASHED.label
    LOST = jobs.Failure.LOST.value, jobs.Failure.LOST.label


class CensusImport(Owned):
    """One file on its way into a census, whose participants it replaces all at once or not at all."""

    census = models.ForeignKey(Census, models.CASCADE, related_name="imports", verbose_name=_("census"))
    status = models.CharField(_("status"), max_length=10, choices=ImportStatus)
    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("started by"))
    file_name = models.CharField(_("file"), max_length=255)
    digest = models.CharField(_("digest"), max_length=64)
    upload = models.OneToOneField(Upload, models.SET_NULL, null=True, related_name="census_import")
    version = models.OneToOneField(Version, models.SET_NULL, null=True, related_name="+")

    mapping = models.JSONField(default=dict)
    # The mapping began as that of the plan's previous file.
    remembered = models.BooleanField(default=False)
    confirmed = models.BooleanField(default=False)

    stored_preview = models.JSONField(null=True)
    members = models.PositiveIntegerField(_("participants"), null=True)
    exited = models.PositiveIntegerField(_("set aside"), null=True)
    failure = models.CharField(_("reason for failure"), max_length=20, choices=ImportFailure, blank=True)
    problem_count = models.PositiveIntegerField(_("problems"), default=0)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("census import")
        verbose_name_plural = _("census imports")

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("census:import", args=[self.pk])

    @property
    def in_progress(self) -> bool:
        return self.status in IN_PROGRESS

    @property
    def can_be_read_again(self) -> bool:
        return self.upload_id is not None and not self.in_progress

    @cached_property
    def preview(self) -> Preview | None:
        """How the file was understood when it was last read."""
        return Preview.model_validate(self.stored_preview) if self.stored_preview else None


class RememberedMapping(models.Model):
    """How the plan's last file was read, which is tried first on its next one."""

    plan = models.OneToOneField(Plan, models.CASCADE, primary_key=True, related_name="+")
    mapping = models.JSONField()
    # Those of the columns that were read.
    headings = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)
