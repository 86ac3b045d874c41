"""The Pool Capital Multiplier Approach: a risk weight for each step of the capital structure.

`steps` holds each step's upper end as a multiple of pool capital `k`. Above the last, `top_weight` applies.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from outputfloor.capital.arrays import Floats, floats


def risk_weight(
    attachment: ArrayLike,
    detachment: ArrayLike,
    k: ArrayLike,
    steps: ArrayLike,
    weights: ArrayLike,
    top_weight: ArrayLike,
) -> Floats:
    """The mean of the steps' weights over the tranche. A tranche of no thickness gets the weight at its point."""
    thickness = np.maximum(floats(detachment) - floats(attachment), 1e-300)
    weight = floats(top_weight)
    for end, drop in _drops(k, steps, weights, top_weight):
        weight = weight + drop * np.clip((end - floats(attachment)) / thickness, 0.0, 1.0)
    return weight


def senior_attachment(
    weight: ArrayLike, k: ArrayLike, steps: ArrayLike, weights: ArrayLike, top_weight: ArrayLike
) -> Floats:
    """The lowest point from which the tranche up to 100% weighs no more than `weight`; 1 if there is none.

    The senior's excess over `weight` is convex and piecewise linear, so it is the highest root among its pieces.
    """
    slope = area = floats(top_weight) - floats(weight)
    attachment = np.where(slope > 0, 1.0, 0.0)
    for end, drop in reversed(list(_drops(k, steps, weights, top_weight))):
        slope, area = slope + drop, area + drop * np.minimum(end, 1.0)
        attachment = np.maximum(attachment, area / np.where(slope > 0, slope, np.inf))
    return np.minimum(attachment, 1.0)


def geometric_rates(steps: ArrayLike, surcharge: ArrayLike) -> Floats:
    """Capital rates that start at 100%, fall by one factor at each step, and add up to 1 + `surcharge` times k."""
    widths = np.diff(floats(steps), prepend=0.0)
    roots = (np.polynomial.Polynomial(widths) - (1.0 + float(floats(surcharge)))).roots()
    factor = roots[np.isclose(roots.imag, 0.0)].real.max()
    return floats(factor ** np.arange(len(widths)))


def _drops(
    k: ArrayLike, steps: ArrayLike, weights: ArrayLike, top_weight: ArrayLike
) -> Iterator[tuple[Floats, Floats]]:
    """Each step's upper end, and how far the weight drops there. No step weighs less than the top."""
    levels = [np.maximum(weight, floats(top_weight)) for weight in floats(weights)] + [floats(top_weight)]
    for index, multiple in enumerate(floats(steps)):
        yield multiple * floats(k), levels[index] - levels[index + 1]
