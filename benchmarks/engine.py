"""The engine's speed, in CPU time, beside plain Python doing the same arithmetic in the same run."""

import math
import resource
import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from outputfloor.portfolios import ASSET_CLASSES, SECURITISED_VIEWS
from outputfloor.scenarios import Scenario, load_scenario, tranche_weights
from outputfloor.study import run_study

TRANCHES = 2_000_000
POOLS = 100_000
RANDOM = np.random.default_rng(1)


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of a few runs, which is the least disturbed by other work on the machine."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def plain_weight(attachment: float, detachment: float, k: float, p: float, floor: float) -> float:
    if detachment <= k:
        return 12.5
    a, upper, lower = -1 / (p * k), detachment - k, max(attachment - k, 0)
    above = (math.exp(a * upper) - math.exp(a * lower)) / a
    return max(floor, 12.5 * (max(k - attachment, 0) + above) / (detachment - attachment))


def plain_sec_irba(attachment: float, detachment: float, k: float, lgd: float, senior: bool, stc: bool) -> float:
    a, b, c, d = (0, 3.56, -1.85, 0.55) if senior else (0.16, 2.87, -1.03, 0.21)
    p = max(0.3, (0.5 if stc else 1) * (a + b / 75 + c * k + d * lgd + 0.07 * 5))
    return plain_weight(attachment, detachment, k, p, 0.1 if senior and stc else 0.15)


def plain_sec_sa(attachment: float, detachment: float, k: float, _lgd: float, senior: bool, stc: bool) -> float:
    return plain_weight(attachment, detachment, k, 0.5 if stc else 1, 0.1 if senior and stc else 0.15)


def time_tranches(scenario: Scenario, approach: str, plain: Callable[..., float]) -> None:
    attachment, thickness, k, lgd = RANDOM.uniform([0, 0.01, 0.01, 0.1], [0.3, 0.7, 0.15, 0.6], (TRANCHES, 4)).T.copy()
    senior, stc = RANDOM.random((2, TRANCHES)) < 0.5
    columns = (attachment, attachment + thickness, k, lgd, senior, stc)
    sample = list(zip(*(column[:200_000].tolist() for column in columns), strict=True))

    def vectorised() -> np.ndarray:
        deal = {"senior": senior, "stc": stc, "lgd": lgd, "n": 75, "maturity": 5}
        return tranche_weights(scenario, approach, *columns[:3], **deal).risk_weight

    def looped() -> list[float]:
        return [plain(*row) for row in sample]

    np.testing.assert_allclose(vectorised()[: len(sample)], looped(), rtol=1e-9)
    rate, baseline = TRANCHES / seconds(vectorised) / 1e6, len(sample) / seconds(looped) / 1e6
    print(f"{approach}: {rate:.1f} million tranches a second; a plain loop {baseline:.2f}; ratio {rate / baseline:.1f}")


def random_pools(count: int) -> pd.DataFrame:
    """Securitised pools of every class, with rounding margins, so that close calls are worked out too."""
    lenders = [f"Lender {number}" for number in range(count // len(ASSET_CLASSES) // len(SECURITISED_VIEWS))]
    names = pd.MultiIndex.from_product([ASSET_CLASSES, lenders, SECURITISED_VIEWS])
    pools = names.to_frame(index=False, name=["asset_class", "lender", "view"])
    rates = RANDOM.uniform([0.05, 0.002, 0.1, 0.6], [0.9, 0.04, 0.6, 0.9], (len(pools), 4))
    pools[["pool_rw_irb", "pd", "lgd", "given_rw_sa"]] = rates
    return pools.assign(pd_limit=0.025, pd_rounding=5e-5, lgd_rounding=5e-4, rw_rounding=5e-3)


def time_study(scenario: Scenario) -> None:
    large, tenth, panel = (random_pools(count) for count in (POOLS, POOLS // 10, 96))
    no_bands = pd.DataFrame()

    def main_tables(pools: pd.DataFrame) -> list[pd.DataFrame]:
        results = run_study(pools, no_bands, scenario)
        return [results.portfolios, results.averages, results.by_year, results.switch_grid, results.notes]

    whole, part = (seconds(lambda pools=pools: main_tables(pools)) for pools in (large, tenth))
    print(f"study of {POOLS:,} pools: {whole:.2f} s; a tenth of them {part:.2f} s; ratio {whole / part:.1f}")
    tables = seconds(lambda: main_tables(panel))
    frames = seconds(lambda: run_study(panel, no_bands, scenario).frames())
    print(f"study of {len(panel)} pools: {tables:.2f} s; with break-even, sensitivity and summaries {frames:.2f} s")


def main() -> None:
    scenario = load_scenario("study")
    time_tranches(scenario, "sec_irba", plain_sec_irba)
    time_tranches(scenario, "sec_sa", plain_sec_sa)
    time_study(scenario)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"peak memory: {peak:.0f} MB")


if __name__ == "__main__":
    main()
