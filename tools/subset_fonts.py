"""Cuts the fonts in templates/fonts from Adobe's variable Source Sans 3 and Source Serif 4.

    python tools/subset_fonts.py FOLDER_OF_VARIABLE_FONTS

The licence reserves the name Source for unmodified fonts, so the subsets are renamed.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer

TARGET = Path(__file__).resolve().parents[1] / "templates" / "fonts"
CHARACTERS = [
    *range(0x20, 0x7F), *range(0xA0, 0x180), *range(0x218, 0x21C), *range(0x391, 0x3CA), *range(0x2009, 0x2027),
    *map(ord, "\u202f′€←↑→↓↕∑−√∞∫≈≠≤≥■▲▼◆○●✓"),
]  # fmt: skip
FACES = (
    ("SourceSans3[wght].ttf", "Report Sans", "Regular", {"wght": 400}),
    ("SourceSans3[wght].ttf", "Report Sans", "Bold", {"wght": 600}),
    ("SourceSerif4[opsz,wght].ttf", "Report Serif", "Regular", {"wght": 400, "opsz": 12}),
    ("SourceSerif4[opsz,wght].ttf", "Report Serif", "Bold", {"wght": 600, "opsz": 20}),
    ("SourceSerif4-Italic[opsz,wght].ttf", "Report Serif", "Italic", {"wght": 400, "opsz": 12}),
)
# A typed apostrophe is drawn curly, so that names and messages look typeset and yet stay as they were written.
CURLY_QUOTES = """
languagesystem DFLT dflt;
languagesystem latn dflt;
feature ccmp {
    lookup opening { sub [space parenleft] quotesingle' by OPENING; } opening;
    lookup closing { sub quotesingle by CLOSING; } closing;
} ccmp;
"""


def cut(source: Path, family: str, style: str, axes: dict[str, int]) -> None:
    font = TTFont(source)
    subsetter = subset.Subsetter(subset.Options(layout_features=["kern"], hinting=False, name_IDs=[0, 13, 14]))
    subsetter.populate(unicodes=CHARACTERS)
    subsetter.subset(font)
    font = instancer.instantiateVariableFont(font, axes)
    del font["STAT"]
    glyphs = font.getBestCmap()
    rules = CURLY_QUOTES.replace("OPENING", glyphs[ord("‘")]).replace("CLOSING", glyphs[ord("’")])
    addOpenTypeFeaturesFromString(font, rules, tables=["GSUB"])
    stem = f"{family.replace(' ', '')}-{style}"
    for name_id, name in {1: family, 2: style, 3: stem, 4: f"{family} {style}", 6: stem}.items():
        font["name"].setName(name, name_id, 3, 1, 0x409)
    font["OS/2"].usWeightClass = 700 if style == "Bold" else 400
    font.save(TARGET / f"{stem}.ttf")


if __name__ == "__main__":
    for file, *face in FACES:
        cut(next(path for path in Path(sys.argv[1]).rglob("*.ttf") if path.name == file), *face)
