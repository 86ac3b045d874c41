"""Bands, classes and other names as people type them in a CSV file. Each parser raises ValueError with a cause."""

import re
from collections.abc import Sequence
from typing import TypeVar

from outputfloor.cr6 import APPROACHES, BANDS, DEFAULT, EXPOSURE_CLASSES, SUBTOTAL, Approach, ExposureClass
from outputfloor.errors import did_you_mean
from outputfloor.files.values import fold, is_missing, parse_number

Name = TypeVar("Name", bound=str)

_BY_BOUNDS = {(round(band.lower * 100, 2), round(band.upper * 100, 2)): name for name, band in BANDS.items()}
_RANGE = re.compile(r"(\d+(?:\.\d+)?)[ %]*(?:-|to|<)[ <]*(\d+(?:\.\d+)?)[ %]*")


def parse_name(text: str, names: Sequence[Name], what: str) -> Name:
    """Case, spaces, hyphens and underscores make no difference."""
    by_letters = {_letters(name): name for name in names}
    if (name := by_letters.get(_letters(text))) is None:
        complaint = f"'{text.strip()}' is not a known {what}." if text.strip() else f"the {what} is missing."
        raise ValueError(f"{complaint} {did_you_mean(text.strip(), names)}")
    return name


def parse_band(text: str) -> str:
    bounds = _RANGE.fullmatch(fold(text).replace(",", "."))
    if bounds and (band := _BY_BOUNDS.get((float(bounds[1]), float(bounds[2])))):
        return band
    if word := {DEFAULT: DEFAULT, SUBTOTAL: SUBTOTAL}.get(_letters(text).lstrip("10")):
        return word
    raise ValueError(f"'{text.strip()}' is not a PD band. Choose from: {', '.join((*BANDS, SUBTOTAL))}.")


def parse_exposure_class(text: str) -> ExposureClass:
    return parse_name(text, EXPOSURE_CLASSES, "exposure class")


def parse_approach(text: str) -> Approach | None:
    return None if is_missing(text) else parse_name(text, APPROACHES, "approach")


def parse_currency(text: str) -> str | None:
    if is_missing(text):
        return None
    if not re.fullmatch(r"[a-z]{3}", fold(text)):
        raise ValueError(f"'{text.strip()}' is not a currency code. Write three letters, such as EUR.")
    return fold(text).upper()


def parse_table_number(text: str) -> int | None:
    number = parse_number(text)
    if number is not None and not (1 <= number < 10**6 and number == int(number)):
        raise ValueError(f"'{text.strip()}' is not a table's number, which counts from 1.")
    return None if number is None else int(number)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))
