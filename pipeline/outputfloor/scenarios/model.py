"""A scenario: every rule value and assumption of a study, each with its source."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Any, Literal

from outputfloor.capital.arrays import floats
from outputfloor.scenarios.keys import keys
from outputfloor.scenarios.terms import Rule

Mark = Literal["verified", "secondary", "unverified", "assumption"]

MARKS: dict[Mark, str] = {
    "verified": "seen in the primary text, or in a paper that reproduces it",
    "secondary": "seen only in a secondary source",
    "unverified": "not checked against any text",
    "assumption": "chosen, not prescribed",
}


@dataclass(frozen=True)
class Setting:
    """One value, with where it comes from and the scenario that set it."""

    key: str
    value: Any
    source: str
    mark: Mark
    proposed: bool
    set_by: str

    @property
    def section(self) -> str:
        return self.key.partition(".")[0]

    @property
    def text(self) -> str:
        return keys()[self.key].show(self.value)

    @property
    def meaning(self) -> str:
        return keys()[self.key].meaning

    @property
    def doubtful(self) -> bool:
        return self.proposed or self.mark == "unverified"

    @property
    def label(self) -> str:
        """The words to show wherever the value is shown."""
        return f"proposed, {self.mark}" if self.proposed else self.mark


@dataclass(frozen=True)
class Scenario:
    """Resolved whole: `settings` holds every key, whichever file of the chain set it."""

    name: str
    title: str
    description: str
    extends: str | None
    settings: dict[str, Setting]

    def __getitem__(self, key: str) -> Any:
        return self.settings[key].value

    def rule(self, key: str, position: int | None = None) -> Rule:
        """The value as a term of a formula; `position` (from 1) takes one item of a list."""
        return Rule(key, floats(self[key] if position is None else self[key][position - 1]), position)

    def with_values(self, values: Mapping[str, Any], source: str = "our assumption") -> "Scenario":
        """A copy with some values replaced, each checked on its own as a file's would be."""
        changed = {
            key: Setting(key, keys()[key].read(value), source, "assumption", False, self.name)
            for key, value in values.items()
        }
        return replace(self, settings=self.settings | changed)

    def is_active(self, key: str) -> bool:
        """False for a value that only an option which is switched off would use."""
        needs, needs_any = keys()[key].needs.items(), keys()[key].needs_any.items()
        return all(starmap(self._is_on, needs)) and (not needs_any or any(starmap(self._is_on, needs_any)))

    def _is_on(self, switch: str, wanted: list[str] | bool) -> bool:
        return self.is_active(switch) and (self[switch] in wanted if isinstance(wanted, list) else bool(self[switch]))

    @property
    def active_settings(self) -> list[Setting]:
        return [
            setting
            for key, setting in self.settings.items()
            if self.is_active(key) and setting.value is not None and setting.value != ()
        ]

    @property
    def own_settings(self) -> list[Setting]:
        return [setting for setting in self.settings.values() if setting.set_by == self.name]

    @property
    def caveat(self) -> str:
        """The labels in brackets, to follow the scenario's name or title."""
        return f" ({', '.join(self.labels)})" if self.labels else ""

    @property
    def labels(self) -> tuple[str, ...]:
        """The warnings that must go with the scenario's name: "proposed", "unverified", both or neither."""
        active = [setting for key, setting in self.settings.items() if self.is_active(key)]
        proposed = any(setting.proposed for setting in active)
        unverified = any(setting.mark == "unverified" for setting in active)
        return ("proposed",) * proposed + ("unverified",) * unverified

    @property
    def years(self) -> range:
        """The years of the output floor's schedule, counted from 1."""
        return range(1, len(self["output_floor.percentages"]) + 1)

    @property
    def headline_year(self) -> int:
        """The first year at the final percentage, for which per-portfolio results are given."""
        percentages = self["output_floor.percentages"]
        return percentages.index(percentages[-1]) + 1

    def calendar_year(self, year: int) -> int | None:
        first = self["output_floor.first_year"]
        return None if first is None else first + year - 1

    def relief_applies(self, relief: str, year: int | None) -> bool:
        """Whether a transitional relief (sec_sa, corporate, mortgage) lasts into `year`. None is outside the floor."""
        last = self[f"transitional.{relief}_last_year"]
        return year is not None and last is not None and self.calendar_year(year) <= last
