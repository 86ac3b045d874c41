"""The formulas as their sources print them, in plain scalar Python that shares nothing with the product."""

import math
from itertools import pairwise

import numpy as np


def ssfa(attachment, detachment, k, scale):
    """CRR Art. 259(1), as capital per unit of tranche, with p × K as `scale`."""
    if detachment <= k:
        return 1.0
    a, upper, lower = -1 / scale, detachment - k, max(attachment - k, 0)
    above = (math.exp(a * upper) - math.exp(a * lower)) / (a * (upper - lower))
    if attachment >= k:
        return above
    return ((k - attachment) + (detachment - k) * above) / (detachment - attachment)


def weight(attachment, detachment, k, p):
    return 12.5 * ssfa(attachment, detachment, k, p * k)


def pcma(attachment, detachment, k, steps, weights, top):
    edges = [0, *(step * k for step in steps), math.inf]
    overlaps = [max(min(detachment, end) - max(attachment, start), 0) for start, end in pairwise(edges)]
    levels = [max(level, top) for level in [*weights, top]]
    return sum(level * overlap for level, overlap in zip(levels, overlaps, strict=True)) / (detachment - attachment)


def pcma_rates(steps, surcharge):
    widths, powers = np.diff([0, *steps]), np.arange(len(steps))
    return attachment(lambda factor: -(widths @ factor**powers), -1 - surcharge) ** powers


def attachment(falling, target):
    """By bisection, the lowest point between 0 and 1 at which a falling function is at most the target."""
    low, high = 0.0, 1.0
    if falling(low) <= target:
        return low
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if falling(middle) <= target else (middle, high)
    return high


def securitised(k, p_senior, p_non_senior, floor):
    """The optimal attachment, and the RWA of all tranches per unit of pool."""
    point = attachment(lambda a: weight(a, 1, k, p_senior), floor)
    return point, (weight(0, point, k, p_non_senior) * point if point else 0) + floor * (1 - point)
