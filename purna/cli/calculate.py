"""`purna calculate`: one person's pension cost, age by age."""

from typing import Any, BinaryIO

import click

import actuarial
from actuarial.methods import methods_for
from purna.cli.console import _, language, stdout
from purna.cli.display import number, print_json, print_table, print_warnings


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded figures as JSON.")
def command(file: BinaryIO, as_json: bool) -> None:
    """Work out one person's pension cost at each age from entry to retirement, under every method.

    FILE is a valuation file with a `person`, or - for standard input. Warnings go to standard error. Bad input
    exits with status 2.

    \b
    Examples:
      purna calculate person.json
      purna calculate person.json --language id
      purna calculate person.json --json > schedule.json
    """
    valuation = actuarial.parse_json(file)
    result = actuarial.calculate(valuation)
    print_warnings(map(actuarial.Problem.from_json, result["warnings"]))
    if as_json:
        print_json(result)
    else:
        _show(valuation, result)


def _show(valuation: actuarial.Valuation, result: dict[str, Any]) -> None:
    assert valuation.person
    age, schedule, methods = valuation.person.age_today, result["schedule"], methods_for(assets=None)
    today = schedule[age - valuation.person.entry_age]
    stdout.print(_("Amounts are in %(currency)s.") % {"currency": valuation.currency})
    print_table(
        _("Benefit at age %(age)s") % {"age": valuation.plan.retirement_age},
        ["", ""],
        [[_("Yearly pension"), number(result["pension"])], [_("Lump sum"), number(result["lump_sum"])]],
    )
    print_table(
        _("Cost at age %(age)s") % {"age": age},
        [_("Method"), _("Normal cost"), _("Actuarial liability"), _("Accumulated normal cost")],
        (
            [
                f"{method.name(language())} ({method.key})",
                *(number(today[name]) for name in method.columns),
                number(result["accumulated_nc"][method.key]),
            ]
            for method in methods
        ),
    )
    print_table(
        _("Present values by age"),
        [_("Age"), _("Salary"), _("Present value of future benefits"), _("Working annuity")],
        (
            [str(row["age"]), number(row["salary"]), number(row["pvfb"]), number(row["working_annuity"], 4)]
            for row in schedule
        ),
    )
    for place, title in enumerate([_("Normal cost by age"), _("Actuarial liability by age")]):
        rows = ([str(row["age"]), *(number(row[method.columns[place]]) for method in methods)] for row in schedule)
        print_table(title, [_("Age"), *(method.key for method in methods)], rows)
