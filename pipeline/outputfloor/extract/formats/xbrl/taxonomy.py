"""The codes of CR6 in the EBA's taxonomy, from data/xbrl/cr6.toml."""

import tomllib
from functools import cache
from typing import NamedTuple

from outputfloor.bundled_files import DATA
from outputfloor.cr6 import COLUMNS, Approach, ExposureClass


class Member(NamedTuple):
    """A class under an approach. `within` is the code of the member that includes it.

    One that `mixes_classes` is only a total as soon as any of its parts is filed.
    """

    label: str
    exposure_class: ExposureClass = "other"
    approach: Approach | None = None
    within: str | None = None
    mixes_classes: bool = False


class Address(NamedTuple):
    band: str
    column: str


class Taxonomy(NamedTuple):
    """`addresses` is keyed by data point. `total_ead` has the data point of each approach's total."""

    frameworks: list[str]
    addresses: dict[str, Address]
    members: dict[str, Member]
    total_ead: dict[Approach, str]

    def member(self, code: str) -> Member:
        return self.members.get(code) or Member(code)


@cache
def taxonomy() -> Taxonomy:
    given = tomllib.loads((DATA / "xbrl" / "cr6.toml").read_text(encoding="utf-8"))
    addresses = {
        code: Address(band, column)
        for band, codes in given["datapoints"].items()
        for code, column in zip(codes, COLUMNS, strict=True)
    }
    members = {code: Member(**fields) for code, fields in given["members"].items()}
    return Taxonomy(given["frameworks"], addresses, members, given["total_ead"])
