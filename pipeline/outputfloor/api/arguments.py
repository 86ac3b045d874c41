"""Scalars, arrays and pandas columns into checked arrays, and the result back into the shape that was given."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from outputfloor.capital.arrays import Floats, floats
from outputfloor.deals.ranges import RANGES
from outputfloor.errors import InputError
from outputfloor.files.values import parse_flag


class Arguments:
    """The arguments of one call. A missing value is NaN, and a value that cannot be right raises `InputError`."""

    def __init__(self, **given: Any) -> None:
        self._given = given
        indexes = [value.index for value in given.values() if isinstance(value, pd.Series)]
        if any(not index.equals(indexes[0]) for index in indexes):
            raise InputError("the pandas columns have different indexes. Align them first.")
        self._index = indexes[0] if indexes else None
        try:
            self._shape = np.broadcast_shapes(*map(np.shape, given.values()))
        except ValueError as error:
            raise InputError(f"the arguments differ in length: {error}") from error

    def number(self, name: str) -> Floats:
        given = np.asarray(self._given[name])
        try:
            values = floats(np.where(pd.isna(given), np.nan, given) if given.dtype == object else given)
        except (TypeError, ValueError) as error:
            raise InputError(f"is not numeric ({error}).", place=name) from error
        if (outside := RANGES[name].excludes(values)).any():
            raise InputError(RANGES[name].complaint(values[outside][0]), place=name)
        return values

    def points(self) -> tuple[Floats, Floats]:
        attachment, detachment = self.number("attachment"), self.number("detachment")
        if (attachment > detachment).any():
            raise InputError("is below the attachment point.", place="detachment")
        return attachment, detachment

    def flag(self, name: str) -> Floats:
        """1, 0 or NaN. Words such as "no" mean what they say, though Python holds them true."""
        given = np.asarray(self._given[name])
        return floats(given) if given.dtype == bool else self.parsed(name, parse_flag)

    def parsed(self, name: str, parse: Callable[[str], float | None]) -> Floats:
        """Applies `parse` once to each distinct value, and to "" for a missing one."""
        given = np.asarray(self._given[name], dtype=object)
        codes, distinct = pd.factorize(given.ravel())
        try:
            meanings = np.array([*(parse(str(value)) for value in distinct), parse("")], dtype=float)
        except ValueError as error:
            raise InputError(str(error), place=name) from error
        return meanings[codes].reshape(given.shape)

    def result(self, values: Floats, *needed: Floats) -> Any:
        """A float, an array or a column, with NaN wherever one of the `needed` is missing."""
        for one in needed:
            values = np.where(np.isnan(one), np.nan, values)
        values = np.array(np.broadcast_to(values, self._shape))
        if not values.ndim:
            return float(values)
        return values if self._index is None or values.ndim > 1 else pd.Series(values, index=self._index)
