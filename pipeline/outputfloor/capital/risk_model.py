"""The Pykhtin-Dev model of tranche capital, and its extension to several periods.

Capital is a tranche's expected loss once the factor that drives the whole bank is at its stress quantile. What is
left to chance is the pool's own factor, which spreads that loss over the tranches.
See Duponcheele and Perraudin, "How to Calibrate Securitisation Capital Rules" (2025), Box 1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri, owens_t

_FAR_TAIL = 12.0  # Standard deviations beyond which a probability is nil to double precision.


@dataclass(frozen=True)
class StressedPool:
    """A granular pool under the bank-wide stress: its PD there, its LGD, and the correlation that remains."""

    pd: NDArray[np.float64]
    lgd: NDArray[np.float64]
    correlation: NDArray[np.float64]

    @property
    def capital(self) -> NDArray[np.float64]:
        return self.pd * self.lgd

    def thin_capital(self, attachment: ArrayLike) -> NDArray[np.float64]:
        """Capital per unit of a thin tranche: the chance that the pool's loss exceeds its attachment point."""
        return ndtr(self._factor_at(attachment))

    def tranche_capital(self, attachment: ArrayLike, detachment: ArrayLike) -> NDArray[np.float64]:
        """Capital per unit of a thick tranche: the mean of the thin tranches in it."""
        loss = self._loss_above(attachment) - self._loss_above(detachment)
        return np.clip(loss / np.subtract(detachment, attachment), 0, 1)

    def _factor_at(self, loss: ArrayLike) -> NDArray[np.float64]:
        default_rate = np.clip(np.asarray(loss) / self.lgd, 0, 1)
        return (ndtri(self.pd) - np.sqrt(1 - self.correlation) * ndtri(default_rate)) / np.sqrt(self.correlation)

    def _loss_above(self, point: ArrayLike) -> NDArray[np.float64]:
        factor = self._factor_at(point)
        defaults = _bivariate_normal(ndtri(self.pd), factor, np.sqrt(self.correlation))
        return self.lgd * defaults - np.asarray(point) * ndtr(factor)


def stressed_pool(
    pd: ArrayLike,
    lgd: ArrayLike,
    rho: ArrayLike,
    rho_star: ArrayLike,
    *,
    confidence: float,
    years: ArrayLike = 1.0,
    risk_premium: float = 0.0,
) -> StressedPool:
    """The pool from its one-year PD, which is compounded over `years`. The stress falls in the first year alone.

    `rho` is the loans' correlation with the rest of the bank, and `rho_star` the pool's own on top of it.
    """
    years = np.asarray(years, dtype=float)
    threshold = ndtri(1 - (1 - np.asarray(pd)) ** years) + (years - 1) / np.sqrt(years) * risk_premium
    stressed_share = np.asarray(rho) / years
    stressed_pd = ndtr((threshold + np.sqrt(stressed_share) * ndtri(confidence)) / np.sqrt(1 - stressed_share))
    return StressedPool(stressed_pd, np.asarray(lgd, dtype=float), _remaining_correlation(rho, rho_star, years))


def neutral_pool(
    k: ArrayLike, lgd: ArrayLike, rho: ArrayLike, rho_star: ArrayLike, *, years: ArrayLike = 1.0
) -> StressedPool:
    """The pool whose tranches add up to the capital `k`, so that securitising it neither adds nor frees any."""
    lgd = np.asarray(lgd, dtype=float)
    return StressedPool(np.asarray(k) / lgd, lgd, _remaining_correlation(rho, rho_star, years))


def _remaining_correlation(rho: ArrayLike, rho_star: ArrayLike, years: ArrayLike) -> NDArray[np.float64]:
    rho, years = np.asarray(rho), np.asarray(years)
    own = (1 - rho) * np.asarray(rho_star)
    return (own + (years - 1) * (rho + own)) / (years - rho)


def _bivariate_normal(x: ArrayLike, y: ArrayLike, correlation: NDArray[np.float64]) -> NDArray[np.float64]:
    """P(X < x, Y < y) by Owen's (1956) formula, since SciPy's own takes one correlation at a time."""
    h, k = (np.clip(np.where(np.equal(z, 0), 1e-12, z), -_FAR_TAIL, _FAR_TAIL) for z in (x, y))
    spread = np.sqrt(1 - correlation**2)
    wedges = owens_t(h, (k / h - correlation) / spread) + owens_t(k, (h / k - correlation) / spread)
    return (ndtr(h) + ndtr(k)) / 2 - wedges - np.where(h * k < 0, 0.5, 0)
