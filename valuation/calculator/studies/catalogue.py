"""Each study's source, inputs and conclusion, and where it departs from usual practice."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from valuation.calculator.documents import Scope
from valuation.calculator.inputs import Inputs


class Departure(NamedTuple):
    printed: Any
    usual: Any


@dataclass(frozen=True)
class Case:
    """One worked example. `name` is its file under printed/, and `page` the calculator's page that shows it."""

    name: str
    title: Any
    inputs: Inputs
    page: str = "result"
    amendment: Scope | None = None
    usual: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Study:
    """`usual` holds the changes to the inputs that give usual practice. A case may add its own."""

    authors: Any
    title: str
    source: Any
    subject: Any
    conclusion: Any
    methods: list[str]
    cases: list[Case]
    departures: list[Departure]
    usual: dict[str, Any]
    doi: str = ""

    def usual_inputs(self, case: Case) -> Inputs:
        return replace(case.inputs, **self.usual | case.usual)


_ANNUITY_OF_ONE = Departure(
    _("Nx is summed only to the retirement age, so the annuity there is 1 and the benefit counts only once."),
    _("Nx is summed to the end of the table, so the benefit is valued as a pension that is paid every year for life."),
)
_NEXT_YEARS_RATE = Departure(
    _("Survival from each age uses the mortality rate of the next age."),
    _("Survival from each age uses the rate of that age."),
)
_GROWN_FROM_ENTRY = Departure(
    _("Today's salary is grown from the entry age, as if it had been the first salary."),
    _("Today's salary is grown from today's age."),
)

IZZATI = Inputs(salary=36_000_000, entry_age=30, retirement_age=65, interest=0.04, age=40).as_in_the_first_study()
_SANDY = Inputs(
    salary=20_000_000, entry_age=20, retirement_age=56, interest=0.05, age=25, salary_growth=0.05,
    paid_as="lump_sum", payments_per_year=1, table="taspen-2012", cost_method="aan_whole",
)  # fmt: skip
_SANDY_AMENDED = replace(
    _SANDY, salary=42_000_000, entry_age=23, age=26, salary_age=23, salary_growth=0.07, age_shift=1, accrual=0.02,
    salary_basis="final_average", salary_at_exit="current", new_accrual=0.025, amendment_age=26,
)  # fmt: skip
_AULIYA = Inputs(
    salary=48_888_000, entry_age=22, retirement_age=60, interest=0.06, age=35, salary_age=22, salary_growth=0.08,
    paid_as="lump_sum", payments_per_year=1, table="tmpi-2023", age_shift=1,
)  # fmt: skip
_WARDAH = Inputs(
    salary=30_952_800, entry_age=30, retirement_age=58, interest=0.08, age=31, salary_age=30, salary_growth=0.03,
    merit="winklevoss-merit", accrual=0.0475, salary_basis="career_average", payments_per_year=1,
    spouse_share=1, vesting_years=5, cost_method="aan",
)  # fmt: skip
HUKAMA = Inputs(
    salary=1_407_600, entry_age=30, retirement_age=58, interest=0.1, age=32, salary_age=30, salary_growth=0.03,
    sex="female", merit="winklevoss-merit", accrual=0.0475, salary_basis="career_average", table="hukama-2025",
    annuity_factor=10.1711, commuted_share=0.2,
)  # fmt: skip

_EXAMPLE = _("The study's member")

STUDIES = {
    "izzati-2022": Study(
        authors=_("Izzati and Kartikasari (2022)"),
        title="Implementasi Metode Perhitungan Aktuaria Program Dana Pensiun Menggunakan Flask",
        source="M. D. Izzati, M. D. Kartikasari. Jambura Journal of Mathematics 4(2), 247–264.",
        doi="10.34312/jjom.v4i2.12954",
        subject=_("Three cost methods compared for one member, with a website on which anyone could repeat the sums."),
        conclusion=_(
            "The authors find that Entry Age Normal and Individual Level Premium suit members, and that Attained Age "
            "Normal (the entry-value variant) suits the fund."
        ),
        methods=["aan", "ean", "ilp"],
        cases=[Case("izzati-2022", _EXAMPLE, IZZATI)],
        departures=[
            _ANNUITY_OF_ONE,
            Departure(
                _("One rate serves as both interest and salary growth."),
                _("They are two assumptions. The study gives no other rate, so the result below keeps both equal."),
            ),
        ],
        usual={"paid_as": "pension"},
    ),
    "sandy-2017": Study(
        authors="Sandy (2017)",
        title="Perhitungan Biaya Pensiun Menggunakan Metode Attained Age Normal pada Dana Pensiun",
        source=_("C. Sandy. Thesis, Universitas Negeri Jakarta."),
        subject=_("What a rise in the accrual rate costs, when it is granted for future service or for all service."),
        conclusion=_(
            "Sandy finds the amendment for all service easier to explain, since the cost rises by the ratio of the "
            "new rate to the old."
        ),
        methods=["aan_whole"],
        cases=[
            Case("sandy-2017-before", _("Before the amendment"), _SANDY_AMENDED),
            Case("sandy-2017-future-service", _("Future service only"), _SANDY_AMENDED, "amendment", "future_service"),
            Case("sandy-2017-all-service", _("All service"), _SANDY_AMENDED, "amendment", "all_service"),
            Case(
                "sandy-2017-level-salary",
                _("Example: a level salary"),
                replace(_SANDY, salary=24_000_000, entry_age=25, salary_growth=0, age_shift=1),
            ),
            Case(
                "sandy-2017-final-salary",
                _("Example: final salary"),
                replace(_SANDY, salary_age=20),
                usual={"salary_age": None},
            ),
            Case(
                "sandy-2017-final-average",
                _("Example: final average"),
                replace(_SANDY, salary_age=20, salary_basis="final_average", average_years=4),
                usual={"salary_age": None},
            ),
            Case(
                "sandy-2017-career-average",
                _("Example: career average"),
                replace(_SANDY, salary_basis="career_average", past_salary_total=84_750_000),
            ),
        ],
        departures=[
            _ANNUITY_OF_ONE,
            Departure(
                _("The Taspen 2012 table is printed to age 56 only."),
                _("A pension needs a whole table. The result below uses TMI IV (2019) after retirement."),
            ),
            _NEXT_YEARS_RATE,
            _GROWN_FROM_ENTRY._replace(printed=_("In two small examples, today's salary is grown from the entry age.")),
            Departure(
                _("The five-year average includes the salary at the retirement age."),
                _("Either reading is usual, as the plan's rules say. The result below keeps the study's."),
            ),
        ],
        usual={"paid_as": "pension", "pensioner_table": "tmi-2019", "age_shift": 0},
    ),
    "auliya-2025": Study(
        authors=_("Auliya et al. (2025)"),
        title=(
            "Valuation of Pension Funds with Attained Age Normal and Projected Unit Credit Methods: "
            "Case Study of PT Taspen Samarinda"
        ),
        source="A. N. Auliya, Indrawan, M. Azka.",
        subject=_("Two cost methods compared for a member of PT Taspen, on Indonesia's population table."),
        conclusion=_("The authors recommend Projected Unit Credit for members."),
        methods=["aan", "puc"],
        cases=[Case("auliya-2025", _EXAMPLE, _AULIYA)],
        departures=[_ANNUITY_OF_ONE, _NEXT_YEARS_RATE, _GROWN_FROM_ENTRY],
        usual={"paid_as": "pension", "age_shift": 0, "salary_age": None},
    ),
    "hukama-2025": Study(
        authors=_("Hukama et al. (2025)"),
        title=(
            "Comparative Analysis of Normal Pension Benefits Using the Attained Age Normal Method and "
            "the Individual Level Premium Method"
        ),
        source=(
            "A. Hukama, K. Parmikanti, Riaman. "
            "International Journal of Quantitative Research and Modeling 6(2), 150–161."
        ),
        subject=_("Two cost methods on a career-average pension, with a merit scale and several causes of exit."),
        conclusion=_(
            "The authors find that Attained Age Normal (by their own formula) suits members, and that Individual "
            "Level Premium suits the fund's stability."
        ),
        methods=["aan_service", "ilp"],
        cases=[Case("hukama-2025", _EXAMPLE, HUKAMA)],
        departures=[
            Departure(
                _("The monthly annuity is ä + 11/24, which gives 10.1711."),
                _("It is ä − 11/24, because monthly payments come later than one at the start of the year."),
            ),
            Departure(
                _(
                    "The chances of staying to 58 appear to be those of staying to 59 in Winklevoss's service table "
                    "for entry at 20. This is our inference, since the paper doesn't print its table."
                ),
                _("The chance of staying through the last year is 0.98402, in place of 0.96666."),
            ),
            Departure(
                _("One year's accrual stands for the benefit earned so far."),
                _("The benefit earned so far counts every year of past service."),
            ),
            Departure(
                _("The normal cost under Individual Level Premium is the year's increase in the premium."),
                _("It is the whole premium."),
            ),
            Departure(
                _("The lump sum is a share of the last liability less the sum of the normal costs."),
                _("It is a share of the pension's value at retirement."),
            ),
        ],
        usual={"annuity_factor": None, "table": "hukama-2025-to-58", "pensioner_table": "tmi-2019"},
    ),
    "wardah-2024": Study(
        authors="Wardah (2024)",
        title="Penggunaan Metode Attained Age Normal dalam Perhitungan Pensiun Kematian",
        source=_("Z. Wardah. Thesis, UIN Walisongo Semarang."),
        subject=_("A death pension, valued at every age for every exit age from 36 to 58."),
        conclusion=_("Wardah finds that longer service raises the liability and lowers the yearly cost."),
        methods=["aan"],
        cases=[Case("wardah-2024-male", _("The study's male member"), _WARDAH, "exit-ages")],
        departures=[
            Departure(
                _("The death pension is valued as a retirement at each exit age, weighted by the chance of surviving."),
                _("It is weighted by the chance of dying in each year of service, and paid for the spouse's life."),
            )
        ],
        usual={"paid_as": "none", "death_benefit": "spouse_pension"},
    ),
}
