import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

register = template.Library()
_TAGS = {"_": "sub", "^": "sup"}


@register.filter
def formula(text: str) -> SafeString:
    """Sets `_{…}` as a subscript and `^{…}` as a superscript. Unlike MathML, the result wraps on a phone."""
    return mark_safe(re.sub(r"([_^])\{(.*?)\}", lambda m: f"<{_TAGS[m[1]]}>{m[2]}</{_TAGS[m[1]]}>", escape(text)))
