"""What Excel shows for a number, given the cell's format."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from outputfloor.extract.layout.page import Number

_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]')


def display(value: float, number_format: str) -> tuple[str, Number]:
    """The text that Excel shows, without separators, and the stored number in the unit shown."""
    scale, decimals, percent, dash_for_zero = _read_format(number_format)
    shown = float(f"{value * scale:.15g}")
    if decimals is None:
        decimals = min(max(-int(Decimal(f"{shown:.10g}").as_tuple().exponent), 0), 10)
    text = "-" if dash_for_zero and not value else f"{shown:.{decimals}f}{'%' * percent}"
    return text, Number(shown, 0.5 * 10.0**-decimals, percent)


def display_date(day: date, number_format: str) -> str:
    """In ISO form. A cell that shows 'Dec-23' holds the first of the month, which is not the day meant."""
    shows_no_day = day.day == 1 and "d" not in _LITERALS.sub("", number_format).lower()
    return day.isoformat()[: 7 if shows_no_day else 10]


@lru_cache(maxsize=512)
def _read_format(number_format: str) -> tuple[float, int | None, bool, bool]:
    """How a format scales its number, how many decimals it shows, whether as a percentage, and whether 0 is a dash."""
    sections = number_format.split(";")
    code = re.sub("[ '’\xa0]", "", _LITERALS.sub("", sections[0]))  # Some formats spell out their thousands.
    dash_for_zero = (
        len(sections) > 2
        and bool(re.search("[-–—]", re.sub(r"_.|\[[^\]]*\]", "", sections[2])))
        and "0" not in _LITERALS.sub("", sections[2])
    )
    digits = re.search(r"[#0?](?:[#0?,]*[#0?])?(?:\.([#0?]*))?(,*)", code)
    if digits is None:
        return 1.0, None, False, dash_for_zero
    scale = (100 if "%" in code else 1) / 1000 ** len(digits[2])
    return scale, len(digits[1] or ""), "%" in sections[0].replace("_%", ""), dash_for_zero
