from valuation.reports.presenting.tables import change


def test_a_rise_is_a_positive_change_even_from_a_negative_figure():
    assert (change(200, 250), change(-200, -150), change(0, 5)) == (0.25, 0.25, None)
