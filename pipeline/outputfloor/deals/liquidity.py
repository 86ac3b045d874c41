"""Whether the senior tranche's rating is good enough for a bank's liquidity buffer."""

from dataclasses import dataclass

from outputfloor.deals.basis import Basis
from outputfloor.deals.deal import Deal
from outputfloor.deals.risk_transfer import Verdict


@dataclass(frozen=True)
class Level2B:
    as_written: Verdict
    as_esas_would_amend: Verdict
    remark: str


def level_2b(deal: Deal, basis: Basis) -> Level2B:
    senior = deal.tranches[0]
    if not deal.settings.stc or deal.settings.synthetic:
        return Level2B("not applicable", "not applicable", "The test is for senior tranches of traditional STS deals.")
    as_written, amended = (basis.use(name).value for name in ("level_2b_step", "level_2b_amended_step"))
    if senior.credit_quality is None:
        return Level2B("fail", "fail", "The senior tranche is unrated.")
    step, short_term, _ = senior.credit_quality
    return Level2B(
        "pass" if step <= as_written else "fail",
        "pass" if step <= (as_written if short_term else amended) else "fail",
        f"{senior.rating} is {'short-term ' if short_term else ''}credit quality step {step}. "
        "Only the rating is tested here, not the other conditions of Level 2B.",
    )
