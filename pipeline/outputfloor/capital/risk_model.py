"""The Pykhtin-Dev model of tranche capital, and its extension to several periods.

Capital is a tranche's expected loss once the factor that drives the whole bank is at its stress quantile. What is
left to chance is the pool's own factor, which spreads that loss over the tranches.
See Duponcheele and Perraudin, "How to Calibrate Securitisation Capital Rules" (2025), Box 1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, owens_t

from outputfloor.capital.arrays import Floats, floats
from outputfloor.capital.irb import stressed_pd
from outputfloor.capital.ssfa import capital_rate

_FAR_TAIL = 12.0  # Standard deviations beyond which a probability is nil to double precision.
_CANDIDATE_P = np.arange(1, 1001) / 100
_FITTED_MULTIPLES = 10
_FITTED_POINTS = 400


@dataclass(frozen=True)
class StressedPool:
    """A granular pool under the bank-wide stress: its PD there, its LGD, and the correlation that remains."""

    pd: Floats
    lgd: Floats
    correlation: Floats

    @property
    def capital(self) -> Floats:
        return self.pd * self.lgd

    def thin_capital(self, attachment: ArrayLike) -> Floats:
        """Capital per unit of a thin tranche: the chance that the pool's loss exceeds its attachment point."""
        return ndtr(self._factor_at(attachment))

    def tranche_capital(self, attachment: ArrayLike, detachment: ArrayLike) -> Floats:
        """Capital per unit of a thick tranche: the mean of the thin tranches in it."""
        loss = self._loss_above(attachment) - self._loss_above(detachment)
        return np.clip(loss / np.subtract(detachment, attachment), 0, 1)

    def _factor_at(self, loss: ArrayLike) -> Floats:
        default_rate = np.clip(floats(loss) / self.lgd, 0, 1)
        return (ndtri(self.pd) - np.sqrt(1 - self.correlation) * ndtri(default_rate)) / np.sqrt(self.correlation)

    def _loss_above(self, point: ArrayLike) -> Floats:
        factor = self._factor_at(point)
        defaults = _bivariate_normal(ndtri(self.pd), factor, np.sqrt(self.correlation))
        return self.lgd * defaults - floats(point) * ndtr(factor)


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
    years = floats(years)
    threshold = ndtri(1 - (1 - floats(pd)) ** years) + (years - 1) / np.sqrt(years) * risk_premium
    stressed = stressed_pd(ndtr(threshold), floats(rho) / years, confidence)
    return StressedPool(stressed, floats(lgd), _remaining_correlation(rho, rho_star, years))


def neutral_pool(
    k: ArrayLike, lgd: ArrayLike, rho: ArrayLike, rho_star: ArrayLike, *, years: ArrayLike = 1.0
) -> StressedPool:
    """The pool whose tranches add up to the capital `k`, so that securitising it neither adds nor frees any."""
    lgd = floats(lgd)
    return StressedPool(floats(k) / lgd, lgd, _remaining_correlation(rho, rho_star, years))


def best_fitting_p(pool: StressedPool, surcharge: float) -> float:
    """The p whose thin tranches are nearest to one pool's, in least squares, with K scaled to keep the surcharge.

    Only tranches above the pool's capital count: the formula's plateau below it is policy, and fitting that too would
    drive p up without end. NaN if the fit still improves at the highest p tried.
    """
    points = np.linspace(float(pool.capital), min(float(_FITTED_MULTIPLES * pool.capital), 1), _FITTED_POINTS)
    candidates = _CANDIDATE_P[:, np.newaxis]
    k = scaling_factor(candidates, surcharge) * pool.capital
    misfit = (capital_rate(points, points, k, candidates * k) - pool.thin_capital(points)) ** 2
    best = _CANDIDATE_P[np.trapezoid(misfit).argmin()]
    return float(best if best < _CANDIDATE_P[-1] else np.nan)


def scaling_factor(p: ArrayLike, surcharge: float) -> Floats:
    """The factor on K at which all tranches need `surcharge` more capital than the pool, as they need (1 + p) × K."""
    return (1 + surcharge) / (1 + floats(p))


def _remaining_correlation(rho: ArrayLike, rho_star: ArrayLike, years: ArrayLike) -> Floats:
    rho, years = floats(rho), floats(years)
    own = (1 - rho) * floats(rho_star)
    return (own + (years - 1) * (rho + own)) / (years - rho)


def _bivariate_normal(x: ArrayLike, y: ArrayLike, correlation: Floats) -> Floats:
    """P(X < x, Y < y) by Owen's (1956) formula, since SciPy's own takes one correlation at a time."""
    h, k = (np.clip(np.where(np.equal(z, 0), 1e-12, z), -_FAR_TAIL, _FAR_TAIL) for z in (x, y))
    spread = np.sqrt(1 - correlation**2)
    wedges = owens_t(h, (k / h - correlation) / spread) + owens_t(k, (h / k - correlation) / spread)
    return (ndtr(h) + ndtr(k)) / 2 - wedges - np.where(h * k < 0, 0.5, 0)
