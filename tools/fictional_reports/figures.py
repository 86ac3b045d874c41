"""A portfolio's unrounded figures, with RWA from the IRB formula (Basel Framework, CRE31)."""

from collections.abc import Sequence
from math import exp, log, sqrt
from statistics import NormalDist
from typing import NamedTuple

from fictional_reports.plan import RETAIL, Plan
from outputfloor.cr6 import BANDS, DEFAULT, SUBTOTAL

Figures = dict[str, float]

_NORMAL = NormalDist()
_LEAVES = [band for band in BANDS.values() if all(other.parent != band.name for other in BANDS.values())]


class _Profile(NamedTuple):
    """A typical book: PD is log-normal about `median_pd` with `spread`, and `loan` is the EAD of one obligor."""

    ead: float
    median_pd: float
    spread: float
    lgd: float
    defaulted: float
    undrawn: float
    loan: float


_PROFILES = {
    "sovereign": _Profile(40e9, 0.0003, 1.0, 0.30, 0.0, 0.05, 3e8),
    "institution": _Profile(15e9, 0.0008, 1.1, 0.33, 0.001, 0.3, 2e7),
    "corporate": _Profile(60e9, 0.0040, 1.5, 0.34, 0.022, 0.7, 4e6),
    "corporate_sme": _Profile(18e9, 0.0120, 1.2, 0.29, 0.045, 0.25, 4e5),
    "specialised_lending": _Profile(12e9, 0.0070, 1.1, 0.21, 0.025, 0.2, 2e7),
    "residential": _Profile(85e9, 0.0030, 1.4, 0.135, 0.011, 0.05, 1.3e5),
    "residential_sme": _Profile(6e9, 0.0100, 1.3, 0.19, 0.035, 0.05, 1.5e5),
    "revolving": _Profile(7e9, 0.0080, 1.5, 0.62, 0.025, 1.4, 2.5e3),
    "retail_other": _Profile(14e9, 0.0110, 1.3, 0.42, 0.040, 0.12, 9e3),
    "retail_sme": _Profile(8e9, 0.0170, 1.2, 0.36, 0.060, 0.2, 4e4),
}


def portfolio(plan: Plan, approach: str, exposure_class: str, period: int) -> dict[str, Figures]:
    """Every band, sub-band and the subtotal. An earlier `period` is the same book, a little smaller and reshuffled."""
    bank, year = plan.dice((approach, exposure_class)), plan.dice((approach, exposure_class, period))
    typical = _PROFILES[exposure_class]
    profile = typical._replace(
        ead=typical.ead * plan.size * bank.uniform(0.6, 1.4) * (0.3 if approach == "firb" else 1) * 0.96**period,
        median_pd=typical.median_pd * bank.uniform(0.7, 1.4) * year.uniform(0.94, 1.06),
        lgd=0.44 if approach == "firb" else typical.lgd * bank.uniform(0.85, 1.15),
        defaulted=typical.defaulted * bank.uniform(0.6, 1.4),
    )
    rows = {}
    for band in _LEAVES:
        share = _share(profile, band.lower, band.upper) * bank.uniform(0.75, 1.25) * year.uniform(0.95, 1.05)
        pd = max(0.0003, band.lower + (min(band.upper, 2 * band.lower or 1) - band.lower) * year.uniform(0.25, 0.6))
        lgd = profile.lgd * bank.uniform(0.92, 1.08) * year.uniform(0.98, 1.02)
        ead, maturity, ccf = profile.ead * share, bank.uniform(1.9, 3.1), bank.uniform(0.3, 0.7)
        if share > 2e-4:
            in_default = 0.0 if approach == "firb" else lgd * bank.uniform(1.2, 2.2)
            weight = in_default if band.name == DEFAULT else risk_weight(exposure_class, pd, lgd, maturity)
            drawn = ead / (1 + ccf * profile.undrawn)
            rows[band.name] = {
                "on_balance": drawn * bank.uniform(1.0, 1.05), "off_balance": drawn * profile.undrawn, "ccf": ccf,
                "ead": ead, "pd": pd, "obligors": max(1, round(ead / profile.loan * year.uniform(0.8, 1.3))),
                "lgd": lgd, "maturity": maturity, "rwa": ead * weight, "density": weight, "el": ead * pd * lgd,
                "provisions": -ead * pd * lgd * year.uniform(0.8, 1.3),
            }  # fmt: skip
    leaves = list(rows.values())
    for parent in {band.parent for band in _LEAVES if band.parent and band.name in rows}:
        rows[parent] = combine([row for name, row in rows.items() if BANDS[name].parent == parent])
    return rows | {SUBTOTAL: combine(leaves)}


def combine(rows: Sequence[Figures]) -> Figures:
    def total(column: str, weight: str | None = None) -> float:
        if weight is None:
            return sum(row[column] for row in rows)
        return sum(row[column] * row[weight] for row in rows) / total(weight)

    sums = {
        column: total(column) for column in ("on_balance", "off_balance", "ead", "obligors", "rwa", "el", "provisions")
    }
    means = {column: total(column, "ead") for column in ("pd", "lgd", "maturity", "density")}
    return sums | means | {"ccf": total("ccf", "off_balance")}


def risk_weight(exposure_class: str, pd: float, lgd: float, maturity: float) -> float:
    correlation = _correlation(exposure_class, pd)
    stressed = _NORMAL.cdf((_NORMAL.inv_cdf(pd) + sqrt(correlation) * _NORMAL.inv_cdf(0.999)) / sqrt(1 - correlation))
    slope = (0.11852 - 0.05478 * log(pd)) ** 2
    adjustment = 1 if exposure_class in RETAIL else (1 + (maturity - 2.5) * slope) / (1 - 1.5 * slope)
    return 12.5 * lgd * (stressed - pd) * adjustment


def _correlation(exposure_class: str, pd: float) -> float:
    if exposure_class.startswith("residential"):
        return 0.15
    if exposure_class == "revolving":
        return 0.04
    lowest, highest, decay = (0.03, 0.16, 35) if exposure_class in RETAIL else (0.12, 0.24, 50)
    weight = (1 - exp(-decay * pd)) / (1 - exp(-decay))
    return lowest * weight + highest * (1 - weight) - (0.03 if exposure_class == "corporate_sme" else 0)


def _share(profile: _Profile, lower: float, upper: float) -> float:
    if lower == 1:
        return profile.defaulted
    spread = NormalDist(log(profile.median_pd), profile.spread)
    return spread.cdf(log(upper)) - (spread.cdf(log(lower)) if lower else 0)
