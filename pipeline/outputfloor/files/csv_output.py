"""CSV for machines that is also safe to open in a spreadsheet."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import TextIO

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]*(?:\d[eE][-+]?\d+)?%?")


def write_csv(stream: TextIO, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(inert, columns))
    writer.writerows(map(field, row) for row in rows)


def field(value: object) -> str:
    """Missing is empty, dates are ISO, and floats keep 12 significant digits, which hides the order of summation."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if math.isnan(value) else _plain(value + 0.0)
    if isinstance(value, date):
        return value.isoformat()[:10]
    return inert(value) if isinstance(value, str) else str(value)


def inert(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) and not _PLAIN_NUMBER.fullmatch(text) else text


def revive(text: str) -> str:
    """The text as it was before `inert`."""
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_STARTS) else text


def _plain(number: float) -> str:
    if abs(number) >= 1e11 and math.isfinite(number):
        return f"{number:.0f}"
    text = f"{number:.12g}"
    return f"{Decimal(text):f}" if "e" in text else text
