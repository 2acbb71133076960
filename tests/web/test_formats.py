import pytest
from django.utils import translation

from web import formats


@pytest.mark.parametrize(
    ("language", "shown"),
    [
        ("en", ["1,391,599", "−1,234.57", "Rp\xa036,000,000", "2.5%"]),
        ("id", ["1.391.599", "−1.234,57", "Rp\xa036.000.000", "2,5%"]),
    ],
)
def test_figures_are_rounded_and_follow_the_language(language, shown):
    with translation.override(language):
        assert [
            formats.number(1391598.5),
            formats.number(-1234.567, 2),
            formats.money(36e6),
            formats.percent(0.025),
        ] == shown


def test_a_figure_that_rounds_to_zero_has_no_sign():
    assert formats.number(-1e-9) == "0"


def test_an_input_keeps_all_its_digits():
    assert [formats.percent(0.07), formats.exact(0.000249639028), formats.exact(1e7)] == [
        "7%",
        "0.000249639028",
        "10,000,000",
    ]


def test_a_negative_amount_has_its_sign_before_the_currency():
    assert formats.money(-1500) == "−Rp\xa01,500"
