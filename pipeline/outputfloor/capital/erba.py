"""SEC-ERBA: a tranche's risk weight from its rating (CRR Art. 263 and 264)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from outputfloor.capital.arrays import Floats, floats


@dataclass(frozen=True)
class ErbaTables:
    """`long_term` is indexed by STC, step, non-senior and end of `maturities`; `short_term` by STC and step."""

    long_term: Floats
    short_term: Floats
    maturities: tuple[float, float]
    thickness_limit: float
    non_senior_floor: float


def erba_risk_weight(
    tables: ErbaTables,
    step: ArrayLike,
    short_term: ArrayLike,
    senior: ArrayLike,
    stc: ArrayLike,
    maturity: ArrayLike,
    thickness: ArrayLike,
) -> Floats:
    """Steps count from 1. A short-term rating ignores maturity and thickness, and a senior tranche thickness."""
    row, table = np.asarray(step, dtype=np.intp) - 1, np.asarray(stc, dtype=np.intp)
    shortest, longest = tables.maturities
    elapsed = (np.clip(floats(maturity), shortest, longest) - shortest) / (longest - shortest)

    def interpolated(rank: int) -> Floats:
        first, last = tables.long_term[table, row, rank, 0], tables.long_term[table, row, rank, 1]
        return first + elapsed * (last - first)

    as_senior = interpolated(0)
    as_non_senior = interpolated(1) * (1 - np.minimum(thickness, tables.thickness_limit))
    as_non_senior = np.maximum(as_non_senior, np.maximum(as_senior, tables.non_senior_floor))
    as_short_term = tables.short_term[table, np.where(short_term, row, 0)]
    return np.where(short_term, as_short_term, np.where(senior, as_senior, as_non_senior))
