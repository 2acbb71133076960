"""The shape of a comparison of two runs."""

from rest_framework import serializers


class InputDifferenceSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    old = serializers.CharField(allow_blank=True)
    new = serializers.CharField(allow_blank=True)


class TotalChangeSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="A field of the totals.")
    old = serializers.FloatField(allow_null=True)
    new = serializers.FloatField(allow_null=True)
    change = serializers.FloatField(allow_null=True)


class ChangedMemberSerializer(serializers.Serializer):
    id = serializers.CharField()
    old = serializers.CharField(allow_null=True, allow_blank=True)
    new = serializers.CharField(allow_null=True, allow_blank=True)


class ColumnChangeSerializer(serializers.Serializer):
    column = serializers.CharField()
    members = serializers.IntegerField()
    examples = ChangedMemberSerializer(many=True)


class CensusChangesSerializer(serializers.Serializer):
    added = serializers.IntegerField()
    removed = serializers.IntegerField()
    in_both = serializers.IntegerField()
    columns = ColumnChangeSerializer(many=True)


class RunComparisonSerializer(serializers.Serializer):
    inputs = InputDifferenceSerializer(many=True)
    census = CensusChangesSerializer(allow_null=True, help_text="Null where both runs have the very same census.")
    totals = TotalChangeSerializer(many=True)
