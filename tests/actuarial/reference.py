"""The method written a second time: one member and one payment at a time, sharing no code with the engine.

It reads a valuation file whose tables are inline, and keeps times and service as exact fractions.
"""

import calendar
import math
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction
from functools import cache

HALF = Fraction(1, 2)
DAY = timedelta(days=1)


def months(start, end):
    count = (end.year - start.year) * 12 + end.month - start.month
    return count - (end.day < start.day and end.day != calendar.monthrange(end.year, end.month)[1])


def quotient(dividend, divisor):
    return dividend / divisor if divisor else 0


def look_up(table, kind, sex, age, service=None):
    if table is None:
        return 1 if kind == "merit" else 0
    rates, scale = table.get(sex) or table["all"], table.get("scale", 1)
    row = (service if table.get("by") == "service" else age + table.get("age_shift", 0)) - table["first"]
    if kind == "merit":
        return rates[min(max(row, 0), len(rates) - 1)] * scale
    if kind == "exit":
        return min(1, rates[row] * scale) if 0 <= row < len(rates) else 0
    if row >= len(rates):
        assert rates[-1] == 1 or table["first"] + len(rates) - 1 >= 100
        return 1
    return 1 if rates[max(row, 0)] == 1 else min(1, rates[max(row, 0)] * scale)


class Basis:
    def __init__(self, file):
        self.plan, self.assumed = file["plan"], file["assumptions"]
        self.r, self.pension = self.plan["retirement_age"], self.plan.get("pension", {})
        self.pensioners = self.assumed.get("pensioner_mortality", self.assumed["mortality"])
        self.disabled = self.assumed.get("disabled_mortality", self.pensioners)
        self.v, self.payments, self.worth = cache(self.v), cache(self.payments), cache(self.worth)
        self.survival = cache(self.survival)

    def v(self, time):
        rate = self.assumed["interest"]
        if isinstance(rate, list):
            term = min(max(time, 1), len(rate))
            below, above = rate[math.floor(term) - 1], rate[math.ceil(term) - 1]
            rate = below + (above - below) * (term - math.floor(term))
        return (1 + rate) ** -time

    def survival(self, disabled, sex, age):
        alive = [1]
        while alive[-1]:
            table = self.disabled if disabled else self.pensioners
            alive.append(alive[-1] * (1 - look_up(table, "mortality", sex, age + len(alive) - 1)))
        return alive + [0] * 250

    def payments(self, form, sex, age, time, disabled, commutes):
        """{time: expected payment} for one unit that starts at a time."""
        if form == "lump_sum":
            return {time: 1}
        paid = defaultdict(float)
        if age % 1:
            for whole in (math.floor(age), math.ceil(age)):
                for when, amount in self.payments(form, sex, whole, time, disabled, commutes).items():
                    paid[when] += amount / 2
            return paid
        age, gap, married = int(age), self.assumed.get("spouse_age_gap", 0), self.assumed.get("married", 1)
        own = self.survival(disabled, sex, age)
        other = self.survival(False, *(("female", age - gap) if sex == "male" else ("male", age + gap)))
        share = 0 if form == "survivor" else self.pension.get("survivor_share", 0)
        wait = max(0, self.r - age) if form == "deferred_pension" else 0
        per_year = self.pension.get("payments_per_year", 1)
        late, commuted = (per_year - 1) / (2 * per_year), self.pension.get("lump_sum_share", 0) * commutes
        for year in range(wait, max(own.index(0), other.index(0))):
            level = (1 + self.pension.get("increase", 0)) ** (year - wait)
            for k, part in ((year, (1 - late) * level), (year + 1, late * level)):
                if form == "spouse_pension":
                    paid[time + k] += part * married * other[k]
                else:
                    paid[time + k] += part * ((1 - commuted) * own[k] + share * married * (1 - own[k]) * other[k])
                    paid[time + wait] += part * commuted * own[k] * self.v(time + k) / self.v(time + wait)
        return paid

    def worth(self, *unit):
        return sum(amount * self.v(when) for when, amount in self.payments(*unit).items())


class Active:
    """A member in service, aged x with service σ."""

    def __init__(self, basis, sex, x, sigma, salary, hired, today, past_total=None):
        self.basis, self.assumed, self.r = basis, basis.assumed, basis.r
        self.sex, self.x, self.sigma, self.n = sex, x, sigma, math.floor(sigma + HALF)
        self.salary, self.hired, self.today, self.past_total = salary, hired, today, past_total
        self.s = cache(self.s)

    def table(self, name, kind, t):
        return look_up(self.assumed.get(name), kind, self.sex, self.x + t, self.n + t)

    def s(self, t):
        merit = self.table("merit", "merit", t) / self.table("merit", "merit", 0)
        return self.salary * (1 + self.assumed.get("salary_growth", 0)) ** t * merit

    def project(self, start):
        """[(t, stay)] and [(kind of exit, τ, probability)]."""
        stays, exits, there, t = [], [], 1, start
        f = {"start": 0, "middle": HALF, "end": 1}[self.assumed.get("exit_timing", "middle")]
        while True:
            retiring = 1 if self.x + t >= self.r else self.table("retirement", "exit", t)
            exits.append(("retirement", Fraction(t), there * retiring))
            there *= 1 - retiring
            stays.append((t, there))
            if not there:
                return stays, [each for each in exits if each[2]]
            rates = {"death": self.table("mortality", "mortality", t)}
            rates |= {kind: self.table(kind, "exit", t) for kind in ("disability", "withdrawal")}
            if self.assumed.get("exit_rates") == "independent":
                rivals = {kind: [rate for name, rate in rates.items() if name != kind] for kind in rates}
                rates = {kind: rates[kind] * (1 - (a + b) / 2 + a * b / 3) for kind, (a, b) in rivals.items()}
            exits += [(kind, Fraction(t) + f, there * rate) for kind, rate in rates.items()]
            there, t = there * (1 - sum(rates.values())), t + 1

    def earnings(self, start, end):
        years = range(math.floor(start), math.ceil(end)) if start < end else []
        return sum(self.s(year) * (min(end, year + 1) - max(start, year)) for year in years)

    def base(self, benefit, tau):
        kind = benefit.get("salary", "final")
        current = self.assumed.get("salary_at_exit") == "current"
        last = math.floor(tau) if current else max(math.ceil(tau) - 1, -self.n)
        if kind == "none":
            return 1
        if kind == "final":
            base = self.s(last)
        elif kind == "final_average":
            years = [t for t in range(last, last - benefit["average_years"], -1) if t >= -self.n]
            base = sum(map(self.s, years)) / len(years)
        elif self.sigma + tau <= 0:
            base = self.s(math.floor(tau))
        else:
            past = self.earnings(-self.sigma, min(tau, 0))
            if self.past_total is not None:
                past *= quotient(self.past_total, self.earnings(-self.sigma, 0))
            base = (past + self.earnings(0, tau)) / (self.sigma + tau)
        return base / 12 if benefit.get("salary_period") == "month" else base

    def factor(self, benefit, tau):
        when = max(tau, self.r - self.x) if benefit.get("service") == "projected" else tau
        counted = min(max(0, self.sigma + when), benefit.get("service_cap", math.inf))
        earlier, before = benefit.get("earlier_accrual", {"rate": 0}), 0
        if "until" in earlier:
            before = min(counted, Fraction(max(0, months(self.hired, date.fromisoformat(earlier["until"]))), 12))
        step = [0, *(multiple for start, multiple in benefit.get("steps", []) if counted >= start)][-1]
        factor = earlier["rate"] * before + benefit.get("accrual", 0) * (counted - before) + step
        return min(factor, benefit.get("factor_cap", math.inf))

    def amount(self, benefit, tau, salary_time=None):
        age, service = self.x + tau, max(0, self.sigma + tau)
        from_age = benefit.get("from_age", self.r if benefit["on"] == "retirement" else 0)
        if not from_age <= age < benefit.get("below_age", math.inf):
            return 0
        if not benefit.get("from_service", 0) <= service < benefit.get("below_service", math.inf):
            return 0
        amount = self.factor(benefit, tau) * self.base(benefit, tau if salary_time is None else salary_time)
        amount = min(max(amount, benefit.get("min_amount", 0)), benefit.get("max_amount", math.inf))
        return benefit.get("share", 1) * max(0, 1 - benefit.get("early_reduction", 0) * max(0, self.r - age)) * amount

    def earned(self, benefit, tau, u):
        if benefit.get("attribution") == "formula":
            return self.factor(benefit, u) / self.factor(benefit, tau) if self.factor(benefit, tau) else u == tau
        period = min(self.sigma + tau, benefit.get("attribution_years", math.inf))
        return max(0, 1 - (tau - u) / period) if period else 1

    def unit(self, benefit, tau):
        """A multiplier, and the arguments of the payments that it multiplies."""
        form, bought = benefit.get("form", "pension"), self.basis.pension.get("annuity_factor")
        size, form = (bought, "lump_sum") if bought and form == "pension" else (1, form)
        return size, (form, self.sex, float(self.x + tau), float(tau), benefit["on"] == "disability", True)

    def worth(self, benefit, tau):
        size, unit = self.unit(benefit, tau)
        return size * self.basis.worth(*unit)

    def claims(self, start):
        benefits = self.basis.plan["benefits"]
        return [(b, tau, chance) for kind, tau, chance in self.project(start)[1] for b in benefits if b["on"] == kind]

    def outlook(self, start):
        v, stays = self.basis.v, self.project(start)[0]
        pvfb = sum(chance * self.amount(b, tau) * self.worth(b, tau) for b, tau, chance in self.claims(start))
        annuity, salaries = sum(v(t) * stay for t, stay in stays), sum(v(t) * stay * self.s(t) for t, stay in stays)
        return pvfb / v(start), annuity / v(start), salaries / v(start)

    def accrued(self, year, projected):
        return sum(
            chance
            * self.worth(b, tau)
            * self.earned(b, tau, min(tau, year))
            * self.amount(b, tau, tau if projected else min(tau, year))
            for b, tau, chance in self.claims(0)
        )

    def leaving_value(self):
        benefits = self.basis.plan["benefits"]
        retiring = [b for b in benefits if b["on"] == "retirement"]
        vested = [b | {"from_service": 0} for b in benefits if b["on"] == "withdrawal" and "below_service" not in b]
        values = [sum(self.amount(b, 0) * self.worth(b, 0) for b in group) for group in (retiring, vested)]
        return values[0] or values[1]

    def add_flows(self, flows):
        for benefit, tau, chance in self.claims(0):
            size, unit = self.unit(benefit, tau)
            expected, earned = chance * self.amount(benefit, tau) * size, self.earned(benefit, tau, 0)
            for when, paid in self.basis.payments(*unit).items():
                flows[when, benefit["on"]][0] += expected * paid
                flows[when, benefit["on"]][1] += expected * paid * earned

    def results(self):
        covered = self.n
        if "effective_date" in self.basis.plan:
            began = date.fromisoformat(self.basis.plan["effective_date"])
            covered = min(self.n, max(0, (months(began, self.today + DAY) + 6) // 12))
        (pvfb, annuity, pvfs), entry, plan_entry = self.outlook(0), self.outlook(-self.n), self.outlook(-covered)
        stay = self.project(0)[0][0][1]
        row = {"pvfb": pvfb, "pvfs": pvfs, "staying_payroll": self.salary * stay, "working_annuity": annuity}
        levels = {"aan": (entry[0], annuity), "aan_whole": (pvfb, annuity), "ean": entry[:2], "ilp": plan_entry[:2]}
        for key, pair in levels.items():
            row |= {f"{key}_nc": quotient(*pair) * stay, f"{key}_al": pvfb - quotient(*pair) * annuity}
        share = quotient(entry[0], entry[2])
        row |= {"ean_percent_nc": share * self.salary * stay, "ean_percent_al": pvfb - share * pvfs}
        for key in ("puc", "tuc"):
            now, later = self.accrued(0, key == "puc"), self.accrued(1, key == "puc")
            row |= {f"{key}_nc": later - now, f"{key}_al": now}
        return row


def pool(rows, assets=None):
    pvfb, pvfs, accrued = (sum(row[name] for row in rows) for name in ("pvfb", "pvfs", "puc_al"))
    for row in rows:
        row |= {
            "aan_service_nc": quotient(pvfb - accrued, pvfs) * row["staying_payroll"],
            "aan_service_al": row["puc_al"],
        }
        if assets is not None:
            share = quotient(max(0, pvfb - assets), pvfs)
            row |= {"aggregate_nc": share * row["staying_payroll"], "aggregate_al": row["pvfb"] - share * row["pvfs"]}
    return rows


def value(file, members):
    """The members' results, and {(time, kind): [payments, accrued payments]}."""
    basis, today = Basis(file), date.fromisoformat(file["valuation_date"])
    rows, flows = [], defaultdict(lambda: [0, 0])
    for member in members:
        if member.get("exit_date", date.max) <= today:
            continue
        lived, status = months(member["birth_date"], today), member["status"]
        x = lived // 12 if basis.assumed.get("age_rule") == "last" else (lived + 6) // 12
        if status == "active":
            sigma = Fraction(months(member["hire_date"], today + DAY), 12)
            figures = member["annual_salary"], member["hire_date"], today, member.get("past_salary_total")
            active = Active(basis, member["sex"], x, sigma, *figures)
            row = active.results() | {"service": float(sigma)}
            row["solvency"] = max(active.leaving_value(), member.get("contributions", 0))
            active.add_flows(flows)
        else:
            form = {"deferred": "deferred_pension", "survivor": "survivor"}.get(status, "pension")
            unit = form, member["sex"], x, 0.0, status == "disabled", status == "deferred"
            pvfb = member["annual_pension"] * basis.worth(*unit)
            row = {"service": 0, "pvfb": pvfb, "pvfs": 0, "staying_payroll": 0, "solvency": pvfb}
            for key in ("aan", "aan_whole", "ean", "ean_percent", "ilp", "puc", "tuc"):
                row |= {f"{key}_nc": 0, f"{key}_al": pvfb}
            for when, paid in basis.payments(*unit).items():
                flows[when, status] = [sum_ + member["annual_pension"] * paid for sum_ in flows[when, status]]
        rows.append({"id": member["id"], "age": x} | row)
    return pool(rows, file.get("assets")), {key: amounts for key, amounts in flows.items() if amounts[0]}


def calculate(file):
    basis, person, today = Basis(file), file["person"], date.fromisoformat(file["valuation_date"])
    entry, sex = person["entry_age"], person["sex"]
    age = person.get("age", entry)
    known = person.get("salary_age", age)

    def moved(years):
        year = today.year + years
        return date(year, today.month, min(today.day, calendar.monthrange(year, today.month)[1]))

    path = Active(basis, sex, known, Fraction(known - entry), person["annual_salary"], None, None)
    salary = {x: path.s(x - known) for x in range(entry, basis.r + 1)}
    so_far = sum(salary[x] for x in range(entry, age))
    scale = quotient(person.get("past_salary_total", so_far), so_far)
    schedule = []
    for x in salary:
        past = sum(salary[y] * (scale if y < age else 1) for y in range(entry, x))
        active = Active(basis, sex, x, Fraction(x - entry), salary[x], moved(entry - age), moved(x - age), past)
        schedule += pool([{"age": x, "salary": salary[x]} | active.results()])
        if x == age:
            benefit = sum(active.amount(b, basis.r - x) for b in basis.plan["benefits"] if b["on"] == "retirement")
    keys = [name.removesuffix("_nc") for name in schedule[0] if name.endswith("_nc")]
    accumulated = {key: sum(row[f"{key}_nc"] / basis.v(basis.r - row["age"]) for row in schedule) for key in keys}
    return {"benefit": benefit, "accumulated_nc": accumulated, "schedule": schedule}
