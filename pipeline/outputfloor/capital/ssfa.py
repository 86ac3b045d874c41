"""The simplified supervisory formula, which SEC-IRBA, SEC-SA and most of the proposals share.

A thin tranche needs capital of 100% up to `threshold`, and above it a share that falls by a factor e with each `decay`.
In the Basel rules the threshold is K and the decay is p × K.
"""

import numpy as np
from numpy.typing import ArrayLike

from outputfloor.capital.arrays import Floats, floats

# Stands in for zero in a divisor, which gives each expression its limit there.
_TINY = 1e-300
_NEWTON_STEPS = 30


def capital_rate(attachment: ArrayLike, detachment: ArrayLike, threshold: ArrayLike, decay: ArrayLike) -> Floats:
    """Capital per unit of the tranche, before any floor. A tranche of no thickness gets the rate at its point."""
    thickness = np.maximum(floats(detachment) - floats(attachment), _TINY)
    headroom = floats(threshold) - floats(attachment)
    below = np.clip(headroom, 0.0, thickness)
    decay = np.maximum(floats(decay), _TINY)
    rate_above = np.exp(np.minimum(headroom, 0.0) / decay) * _mean_decay((thickness - below) / decay)
    share_below = below / thickness
    return share_below + (1.0 - share_below) * rate_above


def senior_attachment(rate: ArrayLike, threshold: ArrayLike, decay: ArrayLike) -> Floats:
    """The lowest point from which the tranche up to 100% needs no more capital than `rate`.

    It is 0 where the whole pool needs no more, and 1 where even the thinnest senior tranche does.
    """
    rate, threshold, decay = np.broadcast_arrays(
        np.clip(floats(rate), _TINY, 1.0), np.minimum(floats(threshold), 1.0), np.maximum(floats(decay), _TINY)
    )
    span = (1.0 - threshold) / decay
    total = threshold + (1.0 - threshold) * _mean_decay(span)
    # Below the threshold each unit given up takes one unit of capital with it, so the equation is linear there.
    attachment = np.array(np.maximum(total - rate, 0.0) / np.maximum(1.0 - rate, _TINY))
    above = attachment > threshold
    attachment[above] = threshold[above] + decay[above] * _decays_to_rate(np.log(rate[above]), span[above])
    return np.minimum(attachment, 1.0)


def _mean_decay(length: Floats) -> Floats:
    """The mean of exp(-x) from 0 to `length`, without the cancellation that spoils thin tranches."""
    length = np.maximum(length, _TINY)
    return -np.expm1(-length) / length


def _decays_to_rate(log_rate: Floats, span: Floats) -> Floats:
    """How far above the threshold the senior tranche attaches, in decays, when the pool ends `span` decays above it.

    The log of the senior's rate is convex with a slope between -1 and -1/2, so Newton's method cannot overshoot.
    """
    reachable = log_rate > -span
    distance = np.zeros_like(span)
    for _ in range(_NEWTON_STEPS):
        remaining = span - distance
        stable = np.maximum(remaining, 1e-6)
        slope = -1.0 / np.expm1(-stable) - 1.0 / stable
        step = np.where(reachable, (np.log(_mean_decay(remaining)) - distance - log_rate) / slope, 0.0)
        distance += step
        if not (np.abs(step) > 1e-9).any():
            break
    return np.where(reachable, distance, np.inf)
