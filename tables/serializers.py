from rest_framework import serializers

from accounts.api.base import BodySerializer, OwnedRelation, OwnedSerializer
from spreadsheets.rates import CHOICES
from spreadsheets.rates.model import LAST_YEAR
from tables.models import Index, Kind, RateTable


def _column() -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), required=False, min_length=1, max_length=LAST_YEAR + 1)


class RatesSerializer(BodySerializer):
    """Fractions, or merit levels, for each year from `first`: either `all`, or `male` and `female`."""

    all = _column()
    male = _column()
    female = _column()


class RateTableSerializer(OwnedSerializer):
    rates = RatesSerializer()
    notes = serializers.CharField(read_only=True, help_text="The description, or a shipped table's source.")

    class Meta:
        model = RateTable
        fields = [
            *("id", "name", "kind", "description", "notes", "by", "first", "rates", "shipped_name"),
            *("version", "used", "latest", "revision", "created_at", "updated_at"),
        ]


class TableFileSerializer(BodySerializer):
    """A choice is needed only where the file leaves it open. The error's `field` then names it."""

    file = serializers.FileField()
    part = serializers.IntegerField(required=False, min_value=1)
    kind = serializers.ChoiceField(Kind.choices, required=False)
    by = serializers.ChoiceField(Index.choices, required=False)
    unit = serializers.ChoiceField(CHOICES["unit"], required=False)
    gaps = serializers.ChoiceField(CHOICES["gaps"], required=False)
    decimal = serializers.ChoiceField(CHOICES["decimal"], required=False)


class TableImportSerializer(TableFileSerializer):
    name = serializers.CharField(required=False, max_length=150, help_text="By default, the table's title in the file.")
    description = serializers.CharField(required=False, max_length=5000, help_text="By default, how the file was read.")


class TableAsReadSerializer(OwnedSerializer):
    rates = RatesSerializer()

    class Meta:
        model = RateTable
        fields = ["name", "kind", "description", "by", "first", "rates"]


class TableProblemSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.CharField()
    field = serializers.CharField(help_text="The choice that answers it, or `file` for a fault.")


class TablePreviewSerializer(serializers.Serializer):
    parts = serializers.ListField(child=serializers.CharField(), help_text="The titles of the file's tables.")
    table = TableAsReadSerializer(allow_null=True, help_text="Null while there are problems.")
    notes = serializers.ListField(child=serializers.CharField())
    problems = TableProblemSerializer(many=True)


class TableCombinationSerializer(BodySerializer):
    name = serializers.CharField(max_length=150)
    male = OwnedRelation(queryset=RateTable.objects.all())
    female = OwnedRelation(queryset=RateTable.objects.all())


class CommutationQuerySerializer(serializers.Serializer):
    interest = serializers.FloatField(min_value=-0.5, max_value=0.5, help_text="A fraction: 0.07 for 7%.")
    sex = serializers.ChoiceField(["male", "female"], default="male")


class CommutationRowSerializer(serializers.Serializer):
    """The last three are null where the table stops short of the end of life."""

    age = serializers.IntegerField()
    qx = serializers.FloatField()
    lx = serializers.FloatField()
    Dx = serializers.FloatField()
    Nx = serializers.FloatField(allow_null=True)
    annuity = serializers.FloatField(allow_null=True)
    monthly_annuity = serializers.FloatField(allow_null=True)


class ComparisonQuerySerializer(serializers.Serializer):
    other = OwnedRelation(queryset=RateTable.objects.all())


class TableComparisonRowSerializer(serializers.Serializer):
    index = serializers.IntegerField()
    sex = serializers.CharField(help_text="`male`, `female` or `all`.")
    rate = serializers.FloatField(allow_null=True)
    other_rate = serializers.FloatField(allow_null=True)
    ratio = serializers.FloatField(allow_null=True)
