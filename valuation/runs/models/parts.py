"""Members' inputs and results. `valuation.runs.storage` reads and writes the bytes."""

from django.db import models


class Part(models.Model):
    """Up to 100,000 census rows, which one worker values."""

    run = models.ForeignKey("runs.Run", models.CASCADE, related_name="parts", db_index=False)
    number = models.PositiveIntegerField()
    span = models.JSONField()
    valued = models.PositiveIntegerField(null=True)
    census_digest = models.CharField(max_length=64, blank=True)
    result_digests = models.JSONField(default=dict)
    # What the last step needs from this part. It is cleared when the run finishes.
    summary = models.JSONField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="one_part")]

    def __str__(self) -> str:
        return str(self.number)


class CensusCopy(models.Model):
    """A part's census rows as Parquet. Kept apart, since SQLite rewrites a whole row to change any of it."""

    part = models.OneToOneField(Part, models.CASCADE, primary_key=True, related_name="+")
    data = models.BinaryField()

    def __str__(self) -> str:
        return str(self.pk)


class ResultBlock(models.Model):
    """One column of results for up to a thousand members."""

    run = models.ForeignKey("runs.Run", models.CASCADE, related_name="blocks", db_index=False)
    column = models.CharField(max_length=30)
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "column", "number"], name="one_result_block")]

    def __str__(self) -> str:
        return f"{self.column} {self.number}"
