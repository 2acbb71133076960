from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """Gives `{{ form }}` and `{{ field.as_field_group }}` the house markup."""

    form_template_name = "web/fields.html"
    field_template_name = "web/field.html"
