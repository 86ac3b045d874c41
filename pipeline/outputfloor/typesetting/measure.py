"""How much room text takes in the report's sans-serif font, for laying out tables and charts."""

from functools import cache, lru_cache
from typing import Any

from PIL import ImageFont

from outputfloor.bundled_files import TEMPLATES

FONTS = TEMPLATES / "fonts"
TEXT_BLOCK = 476  # The width of the PDF's text, in points.


@cache
def _font() -> Any:
    return ImageFont.truetype(FONTS / "ReportSans-Regular.ttf", 1000, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _letter_ems(letter: str) -> float:
    # Letters that the font lacks come from another, and those of East Asian scripts are a full em wide.
    return 1.0 if ord(letter) > 0x2E80 else _font().getlength(letter) / 1000


def ems(text: str) -> float:
    """The width of the longest line."""
    return max(sum(map(_letter_ems, line)) for line in text.split("\n"))
