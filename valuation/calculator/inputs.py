"""What a visitor can choose. Shared addresses leave the defaults out, so a default must never change."""

from dataclasses import dataclass, replace
from typing import Self

# Each pair is an age and the yearly rate from that age on.
RatesByAge = tuple[tuple[int, float], ...]


@dataclass(frozen=True, kw_only=True)
class Inputs:
    salary: float
    entry_age: int
    retirement_age: int
    interest: float

    sex: str = "male"
    age: int | None = None
    salary_age: int | None = None
    salary_growth: float = 0.05
    merit: str = ""

    accrual: float = 0.025
    salary_basis: str = "final"
    average_years: int = 5
    past_salary_total: float | None = None
    salary_at_exit: str = "last_year"
    paid_as: str = "pension"
    payments_per_year: int = 12
    annuity_factor: float | None = None
    commuted_share: float | None = None

    table: str = "tmi-2019"
    pensioner_table: str = ""
    age_shift: int = 0

    withdrawal_rates: RatesByAge = ()
    withdrawal_benefit: str = ""
    disability_rates: RatesByAge = ()
    disability_benefit: str = ""
    death_benefit: str = ""
    spouse_share: float = 0.6
    vesting_years: int = 0

    new_accrual: float | None = None
    amendment_age: int | None = None
    cost_method: str = ""

    @property
    def age_today(self) -> int:
        return self.entry_age if self.age is None else self.age

    @property
    def age_of_salary(self) -> int:
        return self.age_today if self.salary_age is None else self.salary_age

    @property
    def has_early_benefits(self) -> bool:
        return bool(self.death_benefit or self.disability_benefit or self.withdrawal_benefit)

    def without_early_benefits(self) -> Self:
        return replace(self, death_benefit="", disability_benefit="", withdrawal_benefit="")

    def as_in_the_first_study(self) -> "Inputs":
        """The same salary, ages and interest under the conventions of Izzati and Kartikasari (2022)."""
        return Inputs(
            salary=self.salary,
            entry_age=self.entry_age,
            retirement_age=self.retirement_age,
            interest=self.interest,
            age=self.age,
            sex="female",
            table="tmi-2011",
            accrual=0.025,
            salary_age=self.entry_age,
            salary_growth=self.interest,
            paid_as="lump_sum",
            payments_per_year=1,
        )
