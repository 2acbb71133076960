import pytest
from django.utils import translation

from tests.journeys.visitor import Album, Visitor


@pytest.fixture(params=["en", "id"])
def language(request):
    with translation.override(request.param):
        yield request.param


@pytest.fixture
def new_visitor(new_page, language, tmp_path):
    """Each has a browser of their own. Their screenshots are kept in the test's temporary folder."""
    album = Album(tmp_path)
    return lambda **options: Visitor(new_page(locale=language, **options), album)
