"""The tests of significant risk transfer, on one side of the output floor."""

from dataclasses import dataclass
from typing import Literal

from outputfloor.capital.arrays import floats
from outputfloor.deals.basis import TOLERANCE, Basis
from outputfloor.deals.deal import Deal
from outputfloor.deals.holding import Holding, Position, at_highest_weight
from outputfloor.deals.settings import SrtTestName
from outputfloor.scenarios.output_floor import retained_unexpected_loss
from outputfloor.scenarios.terms import evaluate, term

Verdict = Literal["pass", "fail", "not applicable", "not available"]

TESTS_IN_LAW: tuple[SrtTestName, ...] = ("mezzanine", "first-loss")

_NO_LIFETIME_LOSS = "Give pool.lifetime_expected_loss."


@dataclass(frozen=True)
class SrtTest:
    """`retained_share` is what the test measures, and may reach `limit`. `caveat` says what in it is not sure law."""

    name: SrtTestName
    verdict: Verdict
    retained_share: float | None
    limit: float
    caveat: str
    remark: str = ""


@dataclass(frozen=True)
class RiskTransfer:
    verdict: Verdict
    tests: tuple[SrtTest, ...]
    remark: str = ""


def deciding_tests(deal: Deal) -> tuple[SrtTestName, ...]:
    """The deal's own choice, or the scenario's test. The principle-based one replaces the CRR's; the proxy does not."""
    if deal.settings.srt_tests:
        return deal.settings.srt_tests
    if deal.scenario["srt.test"] == "principle_based":
        return ("principle-based",)
    return (*TESTS_IN_LAW, "simplified") if deal.settings.hierarchy == "crr" else ("simplified",)


def assess(deal: Deal, holding: Holding, basis: Basis) -> RiskTransfer:
    if deal.settings.synthetic:
        basis.use("synthetic_tests")
    mezzanine = _mezzanine(deal, holding, basis)
    tests = (
        _mezzanine_test(mezzanine, basis),
        _first_loss_test(deal, holding, bool(mezzanine), basis),
        _principle_based_test(deal, holding, basis),
        _simplified_test(deal, holding, basis),
    )
    kept = [position for position in holding.positions if position.tranche.retained]
    if all(at_highest_weight(deal, position) for position in kept):
        return RiskTransfer("pass", tests, basis.use("full_deduction").text)
    verdicts = {test.verdict for test in tests if test.name in deciding_tests(deal)} - {"not applicable"}
    if verdicts == {"pass"}:
        return RiskTransfer("pass", tests)
    return RiskTransfer("not available" if verdicts and "fail" not in verdicts else "fail", tests)


def lifetime_expected_loss(deal: Deal, basis: Basis) -> float | None:
    given, pool = deal.settings.pool, deal.pool
    if given.lifetime_expected_loss is not None or not pool.irb_parts:
        return given.lifetime_expected_loss
    basis.use("lifetime_loss")
    defaulted = sum(part.share * part.defaulted_loss for part in pool.irb_parts)
    return min((defaulted + deal.pool_life * (pool.expected_loss - defaulted)) / pool.irb_share, 1.0)


def _mezzanine(deal: Deal, holding: Holding, basis: Basis) -> list[Position]:
    least = basis.use("mezzanine_above_weight").value
    middle = holding.positions[1:-1]
    return [position for position in middle if position.risk_weight > least and not at_highest_weight(deal, position)]


def _mezzanine_test(mezzanine: list[Position], basis: Basis) -> SrtTest:
    limit = basis.use("mezzanine_test").value
    caveat = f"the definition of mezzanine is {basis.use('mezzanine_above_weight').caveat}"
    if not mezzanine:
        return SrtTest("mezzanine", "not applicable", None, limit, caveat, "No tranche counts as mezzanine.")
    whole = sum(position.tranche.thickness * position.risk_weight for position in mezzanine)
    share = sum(position.rwa for position in mezzanine) / whole
    return SrtTest("mezzanine", _verdict(share, limit), share, limit, caveat)


def _first_loss_test(deal: Deal, holding: Holding, has_mezzanine: bool, basis: Basis) -> SrtTest:
    limit = basis.use("first_loss_test").value
    if has_mezzanine:
        return SrtTest("first-loss", "not applicable", None, limit, "", "The deal has a mezzanine tranche.")
    lowest = deal.tranches[-1]
    joined = [position.tranche for position in holding.positions[1:-1] if at_highest_weight(deal, position)]
    piece = [*joined, lowest]
    share = sum(tranche.held for tranche in piece) / sum(tranche.thickness for tranche in piece)
    remark = ""
    if joined:
        remark = (
            f"Tranches at {deal.highest_weight:.0%} count with the lowest ({basis.use('first_loss_piece').caveat}), "
            f"of which alone {lowest.retained:.0%} is held. "
        )
    if _verdict(share, limit) == "fail":
        return SrtTest("first-loss", "fail", share, limit, "", remark.strip())
    cover, loss = basis.use("first_loss_cover"), lifetime_expected_loss(deal, basis)
    caveat = "the thickness needed is an unverified proposal, not law"
    if loss is None:
        return SrtTest("first-loss", "not available", share, limit, caveat, remark + _NO_LIFETIME_LOSS)
    needed, reached = loss + cover.value * deal.ratio * holding.pool_rwa, piece[0].detachment
    remark += f"The first loss reaches {reached:.2%}, and must reach {needed:.2%}."
    return SrtTest("first-loss", _verdict(needed, reached), share, limit, caveat, remark)


def _principle_based_test(deal: Deal, holding: Holding, basis: Basis) -> SrtTest:
    limit, loss = deal.scenario["srt.threshold"], lifetime_expected_loss(deal, basis)
    caveat = f"it is a {basis.use('principle_based_test').caveat}, and its allocation of losses is unverified"
    basis.use("loss_allocation")
    if loss is None:
        return SrtTest("principle-based", "not available", None, limit, caveat, _NO_LIFETIME_LOSS)
    points = floats([(tranche.attachment, tranche.detachment) for tranche in deal.tranches])
    above = evaluate(retained_unexpected_loss(points, term(loss), term(deal.ratio * holding.pool_rwa)))
    borne = above[:, 0] - above[:, 1]
    if not borne.sum() > 0:
        return SrtTest("principle-based", "not applicable", None, limit, caveat, "No tranche bears unexpected loss.")
    share = float(borne @ [tranche.retained for tranche in deal.tranches] / borne.sum())
    return SrtTest("principle-based", _verdict(share, limit), share, limit, caveat)


def _simplified_test(deal: Deal, holding: Holding, basis: Basis) -> SrtTest:
    limit, caveat = deal.scenario["srt.threshold"], "the 2022 study's proxy, not law"
    basis.use("simplified_test")
    if not holding.pool_rwa:
        return SrtTest("simplified", "not applicable", None, limit, caveat, "The pool has no risk-weighted amount.")
    share = holding.positions_rwa / holding.pool_rwa
    return SrtTest("simplified", _verdict(share, limit), share, limit, caveat)


def _verdict(share: float, limit: float) -> Verdict:
    return "pass" if share <= limit + TOLERANCE else "fail"
