"""The pages that introduce Purna, its methods and the studies."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from valuation.calculator.access import public
from valuation.calculator.calculation import Calculation
from valuation.calculator.forms import CalculatorForm, address
from valuation.calculator.methods import FAMILIES
from valuation.calculator.studies import hukama
from valuation.calculator.studies.catalogue import HUKAMA, STUDIES
from valuation.calculator.studies.reproduction import Reproduction


@public
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "calculator/home.html", {"form": CalculatorForm(), "families": FAMILIES, "studies": STUDIES})


@public
def about(request: HttpRequest) -> HttpResponse:
    return render(request, "calculator/about.html")


@public
def methods(request: HttpRequest) -> HttpResponse:
    return render(request, "calculator/methods.html", {"families": FAMILIES})


@public
def method(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in FAMILIES:
        raise Http404
    family = FAMILIES[slug]
    form = CalculatorForm(initial={"cost_method": family.variants[0].key})
    return render(request, "calculator/method.html", {"family": family, "form": form})


@public
def studies(request: HttpRequest) -> HttpResponse:
    return render(request, "calculator/studies.html", {"studies": STUDIES})


@public
def study(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in STUDIES:
        raise Http404
    reproductions = [Reproduction(STUDIES[slug], case) for case in STUDIES[slug].cases]
    context = {
        "study": STUDIES[slug],
        "reproductions": reproductions,
        "count": sum(len(each.checks.checks) for each in reproductions),
        "largest_difference": max(each.checks.largest_difference for each in reproductions),
    }
    if slug == "hukama-2025":
        return render(request, "calculator/hukama.html", context | _own_formulas(request, reproductions[0].as_printed))
    return render(request, "calculator/study.html", context)


def _own_formulas(request: HttpRequest, as_printed: Calculation) -> dict[str, Any]:
    form = hukama.HukamaForm(request.GET.dict())
    context = {"form": form, "formulas": hukama.FORMULAS, "own_checks": hukama.own_checks(as_printed)}
    if form.errors:
        return context
    inputs = form.inputs if form.is_bound else HUKAMA
    return context | {"own": hukama.own_results(Calculation(inputs)), "own_address": address(inputs)}
