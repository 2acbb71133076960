"""How forms are laid out."""

from typing import Any, ClassVar

from django import forms
from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """Gives `{{ form }}` and `{{ field.as_field_group }}` the house markup."""

    form_template_name = "web/fields.html"
    field_template_name = "web/field.html"


class Headings(forms.BaseForm):
    """Shows its fields in groups, each under a heading."""

    template_name = "web/groups.html"
    groups: ClassVar[list[tuple[Any, list[str]]]]

    def shown_groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        groups = [(title, [self[name] for name in names if name in self.fields]) for title, names in self.groups]
        return [(title, fields) for title, fields in groups if fields]
