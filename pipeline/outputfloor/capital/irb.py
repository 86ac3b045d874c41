"""The IRB capital formula for performing loans (Basel CRE31)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from outputfloor.capital.arrays import Floats, floats


def correlation(pd: ArrayLike, lowest: float, highest: float, pace: float) -> Floats:
    """The asset correlation, which falls from `highest` to `lowest` as PD rises."""
    weight = np.expm1(-pace * floats(pd)) / np.expm1(-pace)
    return lowest * weight + highest * (1.0 - weight)


def size_adjustment(turnover: ArrayLike, most: float, smallest: float, largest: float) -> Floats:
    """What comes off a small firm's correlation. An unknown turnover earns nothing."""
    return np.nan_to_num(most * (largest - np.clip(floats(turnover), smallest, largest)) / (largest - smallest))


def maturity_adjustment(pd: ArrayLike, maturity: ArrayLike, intercept: float, slope: float, centre: float) -> Floats:
    """The factor on one-year capital, which is 1 at a maturity of one year."""
    b = (intercept - slope * np.log(floats(pd))) ** 2
    return (1.0 + (floats(maturity) - centre) * b) / (1.0 + (1.0 - centre) * b)


def stressed_pd(pd: ArrayLike, correlation: ArrayLike, confidence: float) -> Floats:
    """The default rate in the year that is worse than `confidence` of all years."""
    correlation = floats(correlation)
    return ndtr((ndtri(floats(pd)) + np.sqrt(correlation) * ndtri(confidence)) / np.sqrt(1.0 - correlation))


def unexpected_loss(pd: ArrayLike, lgd: ArrayLike, correlation: ArrayLike, confidence: float) -> Floats:
    """One-year capital per unit of exposure."""
    return floats(lgd) * (stressed_pd(pd, correlation, confidence) - floats(pd))
