from valuation.calculator.views.pages import home

__all__ = ["home"]
