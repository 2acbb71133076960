"""What programs can be written against, as data: the API's schema, the commands, `actuarial` and the valuation file."""

import inspect

import click
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator

import actuarial
from actuarial.shipped import SHIPPED_TABLES
from purna.cli import COMMANDS, main


def openapi():
    return SchemaGenerator().get_schema(public=True)


def others():
    return {
        "commands": {name: _parameters(name) for name in COMMANDS},
        "functions": {
            name: _signature(each) for name in actuarial.__all__ if inspect.isfunction(each := getattr(actuarial, name))
        },
        "names": actuarial.__all__,
        "pages": sorted(page for page in _routes(get_resolver()) if not page.startswith(("admin/", "api/", "^"))),
        "tables": list(SHIPPED_TABLES),
        "valuation_file": actuarial.Valuation.model_json_schema(),
    }


def _parameters(name):
    command = main.get_command(click.Context(main), name)
    return {flag: parameter.required for parameter in command.params for flag in parameter.opts}


def _signature(function):
    return {name: each.default is each.empty for name, each in inspect.signature(function).parameters.items()}


def _routes(resolver, prefix=""):
    for each in resolver.url_patterns:
        route = prefix + str(each.pattern)
        yield from _routes(each, route) if isinstance(each, URLResolver) else [route]
