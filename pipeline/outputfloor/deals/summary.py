"""A deal's findings in a few sentences."""

import json
from collections.abc import Iterator
from typing import Any

from outputfloor.deals.analysis import Analysis
from outputfloor.deals.floor_years import BASIS_POINTS
from outputfloor.deals.formats import HIERARCHIES, Money, year_name
from outputfloor.deals.risk_transfer import TESTS_IN_LAW
from outputfloor.typesetting.formats import FINE_PERCENT, PERCENT
from outputfloor.wording import listing

_ESAS_OPTIONS = {
    "carve_out": "the carve-out from the overall cap",
    "credit_risk_adjustments": "the wider netting of credit risk adjustments",
    "performing_k_sa": "K_SA on performing loans only",
    "mixed_pool_k_a": "K_A for mixed pools",
}
_TESTS = {
    "mezzanine": "the mezzanine test",
    "first-loss": "the first-loss test",
    "principle-based": "the principle-based test (a proposal, not law)",
    "simplified": "the simplified test (a proxy, not law)",
}


def subtitle(analysis: Analysis) -> str:
    scenario = analysis["scenario"]
    form = "Synthetic" if analysis["synthetic"] else "Traditional"
    kind = "re-securitisation" if analysis["resecuritisation"] else f"{'' if analysis['stc'] else 'non-'}STS deal"
    pool = " on a non-performing pool" if analysis["pool"]["non_performing"] else ""
    labels = f" (with {listing(scenario['labels'])} values)" if scenario["labels"] else ""
    return (
        f"{form} {kind}{pool}, for its {analysis['role']}, under the {HIERARCHIES[analysis['hierarchy']]} hierarchy. "
        f"Scenario {scenario['name']}: {scenario['title']}{labels}."
    )


def findings(analysis: Analysis) -> Iterator[str]:
    money, senior = Money.of(analysis), analysis["tranches"][0]
    holding = analysis["holding"]["irb"] or analysis["holding"]["sa"]
    capped = ", after the senior cap" if holding["senior_cap_binds"] else ""
    yield (
        f"The senior tranche weighs {PERCENT(senior['risk_weight'])} under {senior['approach'].upper()}{capped}. "
        f"Before any output floor, the positions held need {money(holding['capital'])} of capital, against "
        f"{money(holding['pool_capital'])} for the whole pool unsecuritised."
    )
    if analysis["srt"]:
        yield _risk_transfer(analysis)
        yield from _in_law_alone(analysis["srt"])
        yield from _relief(analysis, money)
        yield from _attachment(analysis)
    if options := [_ESAS_OPTIONS[name] for name, chosen in analysis["esas"].items() if chosen]:
        yield f"The figures apply recommendations of the ESAs that are not law: {listing(options)}."


def _risk_transfer(analysis: Analysis) -> str:
    def years(verdict: str) -> list[str]:
        return [year_name(year) for year in analysis["years"] if year["srt_sa"] == verdict]

    def tests(side: dict[str, Any], verdict: str) -> str:
        found = [test for test in side["tests"] if test["verdict"] == verdict]
        names = [_TESTS[test["name"]] for test in found if test["name"] in analysis["srt"]["deciding_tests"]]
        return listing(names) or "every test chosen, as none applies"

    own = analysis["srt"]["irb"] or analysis["srt"]["sa"]
    if own["verdict"] == "fail":
        return f"The deal fails {tests(own, 'fail')}. Without risk transfer the bank keeps weighting the whole pool."
    if own["verdict"] != "pass" or years("not available"):
        return "Significant risk transfer cannot be judged without the pool's lifetime expected loss."
    if failing := years("fail"):
        return (
            "Significant risk transfer is shown under IRB, but fails under the standardised approach in "
            f"{listing(failing) if years('pass') else 'every year'}, on {tests(analysis['srt']['sa'], 'fail')}."
        )
    grounds = "as nothing that weighs less than 1250% is held" if own["remark"] else f"by {tests(own, 'pass')}"
    return f"Significant risk transfer is shown in every year of the floor, {grounds}."


def _in_law_alone(srt: dict[str, Any]) -> Iterator[str]:
    """The proxy is stricter than the law, so a deal that fails nothing else must not seem to fail the law."""
    sides = [side for side in (srt["irb"], srt["needed_under_sa"] and srt["sa"]) if side]
    verdicts = {test["verdict"] for side in sides for test in side["tests"] if test["name"] in TESTS_IN_LAW}
    fails_by_proxy = "simplified" in srt["deciding_tests"] and any(side["verdict"] == "fail" for side in sides)
    if fails_by_proxy and verdicts - {"not applicable"} == {"pass"}:
        yield f"It passes the CRR's own test. To judge by that alone, set srt_tests = {json.dumps(TESTS_IN_LAW)}."


def _relief(analysis: Analysis, money: Money) -> Iterator[str]:
    years = (analysis["years"][0], analysis["years"][analysis["scenario"]["headline_year"] - 1], analysis["years"][-1])
    reliefs = {year_name(year): year["capital_relief"] for year in years}
    if None in reliefs.values() or not any(reliefs.values()):
        return
    if len({year["capital_relief"] for year in analysis["years"]}) == 1:
        yield f"The capital freed is {money(years[0]['capital_relief'])} in every year."
    else:
        amounts = (f"{money(relief) if relief else 'nil'} in {name}" for name, relief in reliefs.items())
        yield f"The capital freed is {listing(amounts)}."


def _attachment(analysis: Analysis) -> Iterator[str]:
    needed, unfloored = (analysis["srt"][f"senior_attachment_{key}"] for key in ("in_every_year", "without_floor"))
    senior, below = analysis["tranches"][:2]
    if needed is None and any(year["after"] is None for year in analysis["years"]):
        return  # The tests could not be judged, which is not to say that they fail.
    present = f"it attaches at {FINE_PERCENT(senior['attachment'])}."
    alone = f" Without the floor, {FINE_PERCENT(unfloored)} would do." if unfloored and unfloored != needed else ""
    if needed is None:
        yield "With the shares now retained, no higher senior attachment was found to show risk transfer in every year."
    elif needed <= below["attachment"] + 1.5 / BASIS_POINTS:
        yield "With the shares now retained, risk transfer holds in every year however low the senior attaches."
    elif needed <= senior["attachment"]:
        yield (
            f"Risk transfer would be shown in every year with the senior attached as low as {FINE_PERCENT(needed)}; "
            f"{present}{alone}"
        )
    else:
        yield (
            f"To show risk transfer in every year, the senior tranche must attach at {FINE_PERCENT(needed)} or more; "
            f"{present}{alone}"
        )
    if any("sec-erba" in tranche["approaches"] for tranche in (senior, below)):
        yield "That search weighs the two highest tranches as unrated, since their ratings would not carry over."
