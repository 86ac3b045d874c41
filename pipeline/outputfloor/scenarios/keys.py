"""The keys that a scenario may set, and what each accepts."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any, Literal

from outputfloor.bundled_files import DATA
from outputfloor.errors import did_you_mean
from outputfloor.files.settings import read_toml
from outputfloor.files.values import parse_number

NONE = "none"
EVERY_COUNTRY = "all"


@dataclass(frozen=True)
class Key:
    """One entry of data/scenario_keys.toml, which describes the fields."""

    name: str
    meaning: str
    kind: Literal["rate", "number", "year", "flag", "choice", "countries"]
    between: tuple[float, float] = (0.0, 1.0)
    choices: tuple[Any, ...] = ()
    optional: bool = False
    items: int | Literal["any"] | None = None
    order: Literal["rising", "not falling", "not rising"] | None = None
    needs: dict[str, Any] = field(default_factory=dict)
    needs_any: dict[str, Any] = field(default_factory=dict)

    def read(self, given: Any) -> Any:
        """The value as the engine takes it. A ValueError says what is wrong, and what would be right."""
        if self.optional and (given is None or (isinstance(given, str) and given.strip().casefold() == NONE)):
            return None
        if self.kind == "flag":
            return _flag(given)
        if self.kind == "choice":
            return self._choice(given)
        listed = given if isinstance(given, list | tuple) else [given]
        if self.kind == "countries":
            return tuple(map(_country, listed))
        return self._numbers(listed) if self.items else self._number(given)

    def show(self, value: Any) -> str:
        """The value for a reader: rates in percent."""
        if value is None or value == ():
            return NONE
        if isinstance(value, tuple):
            return ", ".join(map(self.show, value))
        if isinstance(value, bool | str):
            return str(value).lower() if isinstance(value, bool) else value
        return f"{100 * value:g}%" if self.kind == "rate" else f"{value:g}"

    @property
    def accepts(self) -> str:
        if self.kind == "flag":
            return "true or false"
        if self.kind == "countries":
            return f"country codes, or {EVERY_COUNTRY}"
        one = ", ".join(map(str, self.choices)) or f"{self.between[0]:g} to {self.between[1]:g}"
        count = "" if self.items is None else "a list, each " if self.items == "any" else f"{self.items} values, each "
        return count + one + (f", or {NONE}" if self.optional else "")

    def _choice(self, given: Any) -> str:
        if (word := re.sub(r"[\s-]+", "_", str(given).strip().casefold())) in self.choices:
            return word
        raise ValueError(f"cannot be {given!r}. {did_you_mean(str(given), self.choices)}")

    def _numbers(self, given: list[Any] | tuple[Any, ...]) -> tuple[float, ...]:
        if not given or self.items not in ("any", len(given)):
            raise ValueError(f"needs {'one or more' if self.items == 'any' else self.items} values, not {len(given)}.")
        numbers = tuple(map(self._number, given))
        for first, second in pairwise(numbers):
            wrong = {"rising": second <= first, "not falling": second < first, "not rising": second > first}
            if self.order and wrong[self.order]:
                raise ValueError(f"must be a list that is {self.order}, but {second:g} follows {first:g}.")
        return numbers

    def _number(self, given: Any) -> float:
        number = _as_number(given)
        if number is None:
            raise ValueError(f"must be a number ({self.accepts}), not {given!r}.")
        if self.choices:
            nearest = min(self.choices, key=lambda choice: abs(choice - number))
        else:
            nearest = min(max(round(number) if self.kind == "year" else number, self.between[0]), self.between[1])
        if math.isclose(nearest, number):
            return int(nearest) if self.kind == "year" else float(nearest)
        hint = ""
        if self.kind == "rate" and number > nearest and number / 100 <= self.between[1]:
            hint = f' Rates are fractions: for {number:g}% write {number / 100:g} or "{number:g}%".'
        raise ValueError(f"cannot be {number:g} ({self.accepts}). The nearest valid value is {nearest:g}.{hint}")


@cache
def keys() -> dict[str, Key]:
    """Every key by its dotted name, in the order of the reference."""
    return {
        f"{section}.{name}": Key(f"{section}.{name}", **fields)
        for section, entries in _catalogue().items()
        for name, fields in entries.items()
        if name != "title"
    }


def section_titles() -> dict[str, str]:
    return {section: entries["title"] for section, entries in _catalogue().items()}


@cache
def _catalogue() -> dict[str, Any]:
    return read_toml(DATA / "scenario_keys.toml")


def _as_number(given: Any) -> float | None:
    if isinstance(given, str):
        with suppress(ValueError):
            return None if (number := parse_number(given)) is None else float(number)
    if isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e300:
        return float(given)
    return None


def _flag(given: Any) -> bool:
    if (word := str(given).strip().casefold()) in ("true", "false"):
        return word == "true"
    raise ValueError(f"must be true or false, not {given!r}.")


def _country(given: Any) -> str:
    code = str(given).strip().upper()
    if code == EVERY_COUNTRY.upper():
        return EVERY_COUNTRY
    if code == "UK":
        raise ValueError("takes ISO country codes, not 'UK'. Did you mean 'GB'?")
    if not re.fullmatch("[A-Z]{2}", code):
        raise ValueError(f"takes two-letter country codes such as 'NL', or '{EVERY_COUNTRY}', not {given!r}.")
    return code
