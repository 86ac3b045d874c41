"""A pool from a file of its loans: K_IRB, N, delinquency, and whether the loans suit an STS deal."""

import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.pool import IrbPart, Pool, Standardised
from outputfloor.deals.ranges import MOST_BARE_RISK_WEIGHT, RANGES, percent_advice
from outputfloor.deals.settings import DealSettings
from outputfloor.errors import InputError
from outputfloor.files.choices import one_of
from outputfloor.files.records import Records, stream_records
from outputfloor.scenarios import Scenario, irb_risk_weight
from outputfloor.scenarios.loans import IrbClass

_REQUIRED = ("obligor", "class", "ead", "risk_weight_sa", "status")
_NUMERIC = ("ead", "risk_weight_sa", "pd", "lgd", "maturity", "turnover", "elbe", "risk_weight_irb")
_FORMULAS: dict[str, IrbClass] = {
    "corporate": "corporate",
    "sme": "corporate",
    "residential": "residential",
    "revolving": "revolving",
    "retail_other": "retail_other",
}
_RETAIL = ("residential", "revolving", "retail_other")
_TRANCHE = "securitisation"
_CLASSES = {name: name for name in (*_FORMULAS, _TRANCHE)}
_STATUSES = {"performing": "performing", "delinquent": "delinquent", "defaulted": "delinquent", "unknown": "unknown"}


def pool_from_loans(path: Path, deal: DealSettings, scenario: Scenario, basis: Basis) -> Pool:
    batches = [_read(records) for records in stream_records(path, _REQUIRED, numeric=_NUMERIC)]
    loans = pd.concat(batches, ignore_index=True).query("ead > 0")
    if loans.empty:
        raise InputError("has no loan with an exposure.", path)
    tranches = loans["class"] == _TRANCHE
    loans = loans.assign(
        status=loans["status"].mask(tranches, "performing"),
        retail=loans["class"].isin(_RETAIL),
    )
    modelled = loans["pd"].notna() & ~tranches
    irb = _with_irb_capital(loans[modelled], scenario, basis)
    amount = float(loans["ead"].sum())
    basis.use("effective_number")
    if tranches.any() and not tranches.all():
        basis.use("resecuritisation_k_a")
    if deal.stc:
        for breach in _stc_breaches(loans, basis):
            basis.warn_of_stc_breach(breach)
    return Pool(
        origin=f"{len(loans):,} loans to {loans['obligor'].nunique():,} obligors",
        amount=amount,
        irb_parts=tuple(_irb_part(part, amount, scenario) for _, part in irb.groupby("retail")),
        standardised=_standardised(loans),
        non_irb=_standardised(loans[~modelled]) if 0 < modelled.sum() < len(loans) else None,
        retail=bool(loans["retail"].all()),
        n=_effective_number(loans),
        prescribed_lgd=deal.pool.prescribed_lgd,
        floor_risk_weights=deal.pool.floor_risk_weights,
        resecuritised=bool(tranches.any()),
        largest_obligor=_largest_obligor(loans),
    )


def _read(records: Records) -> pd.DataFrame:
    loans = pd.DataFrame({column: np.array(records.numbers(column), dtype=float) for column in _NUMERIC})
    loans["obligor"] = records.parsed("obligor", _obligor)
    loans["class"] = records.parsed("class", one_of(_CLASSES, "a class"))
    loans["status"] = records.parsed("status", one_of(_STATUSES, "a status", gap="unknown"))
    for column, rows, cause in _faults(loans, records):
        if len(found := np.flatnonzero(rows)):
            index = int(found[0])
            raise records.error(index, column, cause if isinstance(cause, str) else cause(loans[column][index]))
    return loans


def _faults(loans: pd.DataFrame, records: Records) -> Iterator[tuple[str, Any, str | Callable[[float], str]]]:
    for column in ("obligor", "class", "ead", "risk_weight_sa"):
        yield column, loans[column].isna(), "has no value, but every loan needs it."
    for column in _NUMERIC:
        yield column, RANGES[column].excludes(loans[column].to_numpy()), RANGES[column].complaint
    unsigned = np.array(records.bare("risk_weight_sa"), dtype=bool) & (loans["class"] != _TRANCHE)
    doubtful = unsigned & (loans["risk_weight_sa"] > MOST_BARE_RISK_WEIGHT)
    yield "risk_weight_sa", doubtful, lambda value: f"{value:g} would be {value:.0%}. {percent_advice(value)}"
    modelled, defaulted = loans["pd"].notna(), loans["pd"] == 1
    yield "lgd", modelled & loans["lgd"].isna(), "is needed for a loan that has a PD."
    half_modelled = ~modelled & (loans["lgd"].notna() | loans["risk_weight_irb"].notna())
    yield "pd", half_modelled, "is needed for an IRB loan. For any other, leave lgd and risk_weight_irb empty too."
    yield "pd", defaulted & (loans["status"] == "performing"), "is 100%, but the loan's status is performing."
    yield "elbe", defaulted & loans["elbe"].isna(), "is needed for a loan in default: the best estimate of its loss."
    by_formula = modelled & ~defaulted & loans["risk_weight_irb"].isna()
    wholesale = loans["class"].isin(["corporate", "sme"])
    yield "maturity", by_formula & wholesale & loans["maturity"].isna(), "is needed for a corporate or SME IRB loan."
    no_turnover = by_formula & (loans["class"] == "sme") & loans["turnover"].isna()
    yield "turnover", no_turnover, "is needed for an SME IRB loan, in millions of euros."


def _obligor(text: str) -> str | None:
    """Letter case, spacing and the way an accent is stored do not make another obligor."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()) or None


def _with_irb_capital(loans: pd.DataFrame, scenario: Scenario, basis: Basis) -> pd.DataFrame:
    """Each loan's risk weight, unless the bank gives its own, and its expected loss."""
    if loans.empty:
        return loans
    floor = basis.use("pd_floor").value
    if raised := int((loans["pd"] < floor).sum()):
        basis.warn(f"The PD of {raised:,} of the loans was raised to the floor of {floor:.2%}.")
    floored, defaulted = loans["pd"].clip(lower=floor), loans["pd"] == 1
    weights = (loans["lgd"] - loans["elbe"]).clip(lower=0) / scenario["capital.ratio"]
    for name, formula in _FORMULAS.items():
        rows = (loans["class"] == name) & ~defaulted
        lgd, maturity, turnover = (loans.loc[rows, column] for column in ("lgd", "maturity", "turnover"))
        weights[rows] = irb_risk_weight(scenario, formula, floored[rows], lgd, maturity, turnover)
    return loans.assign(
        risk_weight_irb=loans["risk_weight_irb"].fillna(weights),
        expected_loss=(floored * loans["lgd"]).mask(defaulted, loans["elbe"]),
        defaulted_loss=loans["elbe"].where(defaulted, 0.0),
    )


def _irb_part(loans: pd.DataFrame, pool_amount: float, scenario: Scenario) -> IrbPart:
    risk_weight, expected_loss = _mean(loans, "risk_weight_irb"), _mean(loans, "expected_loss")
    return IrbPart(
        share=float(loans["ead"].sum()) / pool_amount,
        retail=bool(loans["retail"].all()),
        risk_weight=risk_weight,
        expected_loss=expected_loss,
        k_irb=scenario["capital.ratio"] * risk_weight + expected_loss,
        lgd=_mean(loans, "lgd"),
        n=_effective_number(loans),
        defaulted_loss=_mean(loans, "defaulted_loss"),
    )


def _standardised(loans: pd.DataFrame) -> Standardised:
    known, performing = loans[loans["status"] != "unknown"], loans[loans["status"] == "performing"]
    # Where no loan is left to average, K_A gives the average no weight, so any figure serves.
    overall = _mean(loans, "risk_weight_sa")
    return Standardised(
        risk_weight=overall,
        known_risk_weight=overall if known.empty else _weight_in_k_a(known),
        performing_risk_weight=overall if performing.empty else _mean(performing, "risk_weight_sa"),
        w=0.0 if known.empty else _share(known, known["status"] == "delinquent"),
        unknown_share=_share(loans, loans["status"] == "unknown"),
    )


def _weight_in_k_a(known: pd.DataFrame) -> float:
    """The average that K_A scales by 1 − W. Underlying tranches have no W, so only the loans beside them give way."""
    loans = known["class"] != _TRANCHE
    if loans.all() or not loans.any():
        return _mean(known, "risk_weight_sa")
    w = _share(known[loans], known.loc[loans, "status"] == "delinquent")
    return _mean(known.assign(ead=known["ead"] * (1 - w * loans)), "risk_weight_sa")


def _stc_breaches(loans: pd.DataFrame, basis: Basis) -> Iterator[str]:
    largest, limit = _largest_obligor(loans), basis.use("stc_largest_obligor").value
    if largest > limit + TOLERANCE:
        yield f"The largest obligor is {largest:.2%} of the pool, above the {limit:.0%} that STS treatment allows."
    performing = loans[loans["status"] == "performing"]
    residential = performing["class"] == "residential"
    if residential.any():
        average, limit = _mean(performing[residential], "risk_weight_sa"), basis.use("stc_residential_weight").value
        if average > limit + TOLERANCE:
            yield f"The mortgages' standardised weight averages {average:.1%}, above the STS limit of {limit:.0%}."
    for name, rows in (("retail", performing["retail"] & ~residential), ("other", ~performing["retail"])):
        if rows.any():
            cap = basis.use(f"stc_{name}_weight")
            if above := int((performing.loc[rows, "risk_weight_sa"] > cap.value).sum()):
                yield f"Of the loans, {above:,} weigh more than the {cap.caveat} STS limit of {cap.value:.0%}."


def _largest_obligor(loans: pd.DataFrame) -> float:
    return float(loans.groupby("obligor")["ead"].sum().max() / loans["ead"].sum())


def _effective_number(loans: pd.DataFrame) -> float:
    exposures = loans.groupby("obligor")["ead"].sum()
    return float(exposures.sum() ** 2 / (exposures**2).sum())


def _mean(loans: pd.DataFrame, column: str) -> float:
    return float(np.average(loans[column], weights=loans["ead"]))


def _share(loans: pd.DataFrame, rows: pd.Series) -> float:
    return float(loans.loc[rows, "ead"].sum() / loans["ead"].sum())
