"""One bank's house style: its choice among the wordings of its language."""

import tomllib
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from outputfloor.cr6 import BANDS, DEFAULT

if TYPE_CHECKING:
    from fictional_reports.plan import Plan

LANGUAGES = ("en", "fr", "de", "it", "es", "nl", "sv")
SOFT_BREAK = "~"

_SIGNS = {"EUR": "€", "GBP": "£", "USD": "US$", "SEK": "kr"}
_SCALES = {10**3: "thousands", 10**6: "millions", 10**9: "billions"}


@cache
def wording_file(language: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "languages" / f"{language}.toml").read_text(encoding="utf-8"))


class Wording:
    def __init__(self, plan: "Plan") -> None:
        self.plan = plan
        self.words = wording_file(plan.language)

    def __getitem__(self, key: str) -> str:
        return self._pick(self.words[key], key)

    def approach(self, approach: str) -> str:
        return self._pick(self.words[approach], "approach")

    def heading(self, column: str) -> str:
        return self._pick(self.words["headings"][column], "headings")

    def exposure_class(self, name: str) -> str:
        return self._pick(self.words["classes"][name], "classes")

    def date(self, day: date) -> str:
        month = self.words["months"][day.month - 1]
        numbers = {"d": day.day, "dd": f"{day.day:02}", "m": day.month, "mm": f"{day.month:02}", "y": day.year}
        return self["dates"].format(month=month, mon=month[:3], **numbers)

    def as_at(self, day: date) -> str:
        return self["as_at"].format(self.date(day))

    def unit(self) -> str:
        code = self.plan.currency
        sign = _SIGNS.get(code, code)
        return self[_SCALES[self.plan.multiplier]].format(code=code, sign=sign, name=self.words["currency_names"][code])

    def unit_sentence(self) -> str:
        unit = self.words["unit_words"][list(_SCALES).index(self.plan.multiplier)]
        return self["unit_sentence"].format(unit.format(name=self.words["currency_names"][self.plan.currency]))

    def band(self, name: str) -> str:
        if name == DEFAULT:
            return self["default"].format(self._bound(1.0, short=False))
        band = BANDS[name]
        # The EBA's template writes its sub-bands above 2.5% without trailing zeros, and many banks keep that.
        short = band.parent is not None and band.lower >= 0.0175 and self.plan.dice("short bounds").random() < 0.5
        return self["range"].format(self._bound(band.lower, short), self._bound(band.upper, short))

    def _bound(self, fraction: float, short: bool) -> str:
        return (f"{fraction * 100:.4g}" if short else f"{fraction * 100:.2f}").replace(".", self.plan.numbers[1])

    def _pick(self, options: str | list[str], purpose: str) -> str:
        return options if isinstance(options, str) else self.plan.dice(purpose).choice(options)
