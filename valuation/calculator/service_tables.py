"""The rates of leaving service that Hukama et al. (2025) imply. They are of all causes, and never offered to a fund."""

# Derived from the paper's printed probabilities of staying in service, for ages 30 to 56.
_RATES = [
    0.106984, 0.098526, 0.090783, 0.083962, 0.077742, 0.072214, 0.0674, 0.063167, 0.05948,
    0.056287, 0.053605, 0.051349, 0.04965, 0.048277, 0.047295, 0.046625, 0.04608, 0.045897,
    0.045875, 0.046023, 0.046254, 0.046513, 0.046865, 0.047094, 0.047323, 0.01348, 0.014597,
]  # fmt: skip
FIRST_AGE = 30
RETIREMENT_AGE = 58

# The paper's last rate appears to cover the two years from 57 to 59. The second table has the one year alone.
SERVICE_TABLES = {
    name: {"name": name, "by": "age", "first": FIRST_AGE, "all": [*_RATES, last_rate]}
    for name, last_rate in (("hukama-2025", 0.03334), ("hukama-2025-to-58", 0.01598))
}
