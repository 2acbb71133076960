"""The columns of a census, and their names on the page."""

from typing import Literal, get_args

from spreadsheets.translation import N_, translate

Field = Literal[
    "id",
    "name",
    "sex",
    "birth_date",
    "hire_date",
    "status",
    "annual_salary",
    "annual_pension",
    "group",
    "past_salary_total",
    "contributions",
    "exit_date",
    "exit_reason",
]
FIELDS: tuple[Field, ...] = get_args(Field)

REQUIRED: tuple[Field, ...] = ("id", "sex", "birth_date")
DATES: tuple[Field, ...] = ("birth_date", "hire_date", "exit_date")
PAY: tuple[Field, ...] = ("annual_salary", "annual_pension")
AMOUNTS: tuple[Field, ...] = (*PAY, "past_salary_total", "contributions")
TEXT_LENGTHS: dict[Field, int] = {"id": 64, "name": 200, "group": 100}
# A status of "left" is a member who had gone by the census date, whether or not the file says when.
CHOICES: dict[Field, tuple[str, ...]] = {
    "sex": ("male", "female"),
    "status": ("active", "deferred", "pensioner", "disabled", "survivor", "left"),
    "exit_reason": ("retirement", "death", "disability", "withdrawal"),
}

LABELS: dict[Field, str] = {
    "id": N_("Member id"),
    "name": N_("Name"),
    "sex": N_("Sex"),
    "birth_date": N_("Birth date"),
    "hire_date": N_("Hire date"),
    "status": N_("Status"),
    "annual_salary": N_("Annual salary"),
    "annual_pension": N_("Annual pension"),
    "group": N_("Group"),
    "past_salary_total": N_("Past salary total"),
    "contributions": N_("Accumulated contributions"),
    "exit_date": N_("Exit date"),
    "exit_reason": N_("Exit reason"),
}
CHOICE_LABELS = {
    "male": N_("Male"),
    "female": N_("Female"),
    "active": N_("Active"),
    "deferred": N_("Deferred"),
    "pensioner": N_("Pensioner"),
    "disabled": N_("Disabled"),
    "survivor": N_("Survivor"),
    "left": N_("Left by the census date"),
    "retirement": N_("Retirement"),
    "death": N_("Death"),
    "disability": N_("Disability"),
    "withdrawal": N_("Withdrawal"),
}


def field_label(field: Field, language: str) -> str:
    return translate(LABELS[field], language)


def choice_label(choice: str, language: str) -> str:
    return translate(CHOICE_LABELS[choice], language)
