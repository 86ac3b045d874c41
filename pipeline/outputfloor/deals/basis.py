"""The rules that one analysis has relied on, so that it can cite them and own up to the doubtful ones."""

from collections.abc import Iterable
from functools import cache

from outputfloor.rules.provisions import Provision, provision, rule_file

# Shares that are sums of exposures must not miss a legal limit by a floating-point error.
TOLERANCE = 1e-12


class Basis:
    def __init__(self) -> None:
        self._used: dict[str, Provision] = {}
        self.warnings: list[str] = []

    @property
    def provisions(self) -> list[Provision]:
        return list(self._used.values())

    def use(self, name: str) -> Provision:
        """A rule of data/rules/deals.toml, which is noted as relied on."""
        self.add([rule(name)])
        return rule(name)

    def add(self, provisions: Iterable[Provision]) -> None:
        self._used |= {used.text: used for used in provisions}

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def warn_of_stc_breach(self, breach: str) -> None:
        self.warn(f"{breach} The figures take the deal as STS all the same, since the test is met at the outset.")


@cache
def rule(name: str) -> Provision:
    return provision(rule_file("deals")[name])
