"""Solvency II's spread stress: a share of value that grows with duration, band by band."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from outputfloor.capital.arrays import Floats, floats


@dataclass(frozen=True)
class SpreadStress:
    """For durations above each of `starts`, the stress is that band's base plus its slope for each further year."""

    starts: Floats
    bases: Floats
    slopes: Floats

    def band(self, duration: ArrayLike) -> NDArray[np.intp]:
        return np.asarray(np.searchsorted(self.starts, floats(duration), side="left") - 1)

    def at(self, duration: ArrayLike) -> Floats:
        band = self.band(duration)
        return np.minimum(1.0, self.bases[band] + self.slopes[band] * (floats(duration) - self.starts[band]))

    def scaled(self, factor: float) -> Self:
        return type(self)(self.starts, factor * self.bases, factor * self.slopes)

    def with_scaled_slopes(self, factor: float) -> Self:
        """Each slope scaled and rounded to a tenth of a point, as a legal table would be, and the bands joined."""
        slopes = np.round(factor * self.slopes, 3)
        bases = np.concatenate([[0.0], np.cumsum(slopes[:-1] * np.diff(self.starts))])
        return type(self)(self.starts, bases, slopes)
