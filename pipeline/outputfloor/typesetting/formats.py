"""How a number is shown: one definition serves the page, the charts and the workbook."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from math import isfinite
from typing import Any

import pandas as pd

from outputfloor.wording import NOT_AVAILABLE

# For a table or a chart, where "not available" would not fit.
MISSING = "n/a"


def is_missing(value: Any) -> bool:
    if isinstance(value, float):
        return not isfinite(value)
    return value is None or value is pd.NA or value is pd.NaT


@dataclass(frozen=True)
class Format:
    """Call it on a number to get its text. `signed` puts a plus before a rise; a `scale` of 9 shows billions."""

    decimals: int = 0
    suffix: str = ""
    prefix: str = ""
    percent: bool = False
    signed: bool = False
    grouped: bool = True
    scale: int = 0

    def __call__(self, value: float | None) -> str:
        if value is None or is_missing(value):
            return NOT_AVAILABLE
        # Halves round up from 12 digits, as a spreadsheet does, so that the page and the workbook agree.
        exact = Decimal(f"{value * 100 if self.percent else value:.12g}").scaleb(self.decimals - self.scale)
        rounded = exact.to_integral_value(ROUND_HALF_UP).scaleb(-self.decimals)
        sign = "−" if rounded < 0 else "+" if self.signed and rounded > 0 else ""
        digits = f"{abs(rounded):{',' if self.grouped else ''}.{self.decimals}f}"
        return f"{sign}{self.prefix}{digits}{'%' if self.percent else ''}{self.suffix}"

    def excel(self, before: str = "", after: str = "") -> str:
        """The same format as a spreadsheet's code, with any text to show around the number."""
        digits = ("#,##0" if self.grouped else "0") + ("." + "0" * self.decimals if self.decimals else "")
        digits += "," * (self.scale // 3)
        body = f"{_literal(self.prefix)}{digits}{'%' if self.percent else ''}{_literal(self.suffix + after)}"
        signs = ("+" if self.signed else "", "-", "")
        return ";".join(f"{_literal(before)}{sign}{body}" for sign in signs)


def _literal(text: str) -> str:
    return '"' + text.replace('"', "") + '"' if text else ""


PERCENT = Format(1, percent=True)
WHOLE_PERCENT = Format(0, percent=True)
FINE_PERCENT = Format(2, percent=True)
CHANGE = Format(0, percent=True, signed=True)
MULTIPLE = Format(2, "×")
DECIMAL = Format(2)
AMOUNT = Format(1)
COUNT = Format(0)
YEAR = Format(0, grouped=False)


def short_percent(value: float) -> str:
    """A rule's own figure, with no needless zeros: 50%, 72.5%, 0.15%."""
    if is_missing(value):
        return NOT_AVAILABLE
    return f"{round(value * 100, 4):g}%"
