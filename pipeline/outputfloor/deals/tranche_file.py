"""A file of tranches, written out again with their risk weights, a batch at a time."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO

import numpy as np

from outputfloor.capital.arrays import Floats
from outputfloor.deals.tranche_rows import NUMERIC, OPTIONAL, REQUIRED, TrancheRows
from outputfloor.files.csv_output import field, inert
from outputfloor.files.records import stream_records
from outputfloor.rules.ratings import rating_scale
from outputfloor.scenarios import Scenario

_ADDED = ("risk_weight", "k_used", "p_used")
_SMALLEST_WITHOUT_EXPONENT = 1e-4


def weigh_file(
    path: Path, scenario: Scenario, floor_year: int | None, output: TextIO, tell: Callable[[str], None]
) -> int:
    """Writes every row, a bad one with no risk weight, and tells of each fault. Returns how many rows were bad."""
    writer = csv.writer(output, lineterminator="\n")
    notes: dict[str, None] = {}
    bad_rows = 0
    batches = stream_records(path, REQUIRED, OPTIONAL, NUMERIC, tolerant=True, aliases={"sts": "stc"})
    for number, records in enumerate(batches):
        if number == 0:
            writer.writerow(map(inert, [*_kept_header(records.header, tell), *_ADDED]))
        rows = TrancheRows(records, scenario)
        results = rows.weigh(floor_year)
        given = (map(inert, column) for column in zip(*records.rows, strict=True))
        writer.writerows(zip(*given, *map(_fields, results), strict=True))
        if errors := rows.errors():
            tell("\n".join(map(str, errors)))
        bad_rows += int(np.isnan(results[0]).sum())
        notes |= dict.fromkeys(_notes(rows, scenario, floor_year))
    for note in notes:
        tell(f"Note: {note}")
    return bad_rows


def _kept_header(header: list[str], tell: Callable[[str], None]) -> Iterator[str]:
    """A column of the file that is named like a result keeps its values under another name."""
    for name in header:
        kept = name
        while name.casefold() in _ADDED and kept in header:
            kept = f"previous_{kept}"
        if kept != name:
            tell(f"Note: the file's own column {name} is now {kept}.")
        yield kept


def _fields(values: Floats) -> list[str]:
    """What `field` gives, which is too slow to call on every one of a million."""
    texts = [f"{value:.12g}" if value == value else "" for value in values.tolist()]
    for index in np.flatnonzero(values < _SMALLEST_WITHOUT_EXPONENT).tolist():
        texts[index] = field(float(values[index]))
    return texts


def _notes(rows: TrancheRows, scenario: Scenario, floor_year: int | None) -> Iterator[str]:
    if scenario.labels:
        yield f"the scenario {scenario.name} has values that are {' and '.join(scenario.labels)}."
    if rows.erba.any():
        yield f"{rating_scale().text} This is {rating_scale().caveat}."
    if rows.sa.any() and floor_year is None and scenario.relief_applies("sec_sa", scenario.years[0]):
        yield "the scenario's lower SEC-SA p serves only the output floor. Give --floor-year to apply it."
    follows_pool = scenario["tranche_floor.proportion"] and scenario["tranche_floor.proportion_of"] == "risk_weight"
    if follows_pool and (rows.irba & rows.lacking("pool_risk_weight")).any():
        yield "with no pool_risk_weight, the floor was taken in proportion to K_IRB, which includes expected loss."
    if scenario["resilient.test"] != "none" and ((rows.irba | rows.sa) & rows.lacking("n")).any():
        yield "a tranche with no n cannot show that its pool is granular, so it was not given the resilient floor."
