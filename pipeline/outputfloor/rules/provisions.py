"""A rule with its source, and how far it can be trusted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from outputfloor.bundled_files import DATA
from outputfloor.files.settings import read_toml
from outputfloor.scenarios.model import Mark

RULES = DATA / "rules"


@dataclass(frozen=True)
class Provision:
    """`value` is the one number that the rule sets, if it sets one."""

    text: str
    source: str
    mark: Mark
    proposed: bool = False
    value: float = math.nan

    @property
    def caveat(self) -> str:
        """What a reader must be told wherever the rule shows. Empty for law that has been checked."""
        doubt = {"unverified": "unverified", "assumption": "our assumption"}.get(self.mark)
        return "; ".join(filter(None, ["proposal, not law" if self.proposed else None, doubt]))


@cache
def rule_file(name: str) -> dict[str, Any]:
    return read_toml(RULES / f"{name}.toml")


def provision(table: Mapping[str, Any]) -> Provision:
    return Provision(
        table["text"], table["source"], table["mark"], table.get("proposed", False), table.get("value", math.nan)
    )
