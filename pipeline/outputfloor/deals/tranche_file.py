"""A file of tranches, written out again with their risk weights, a batch at a time."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TextIO

import numpy as np

from outputfloor.capital.arrays import Floats
from outputfloor.deals.tranche_rows import NUMERIC, OPTIONAL, REQUIRED, TrancheRows
from outputfloor.files.csv_output import field, inert, write_csv
from outputfloor.files.records import stream_records
from outputfloor.rules.ratings import rating_scale
from outputfloor.scenarios import Scenario

_ADDED = ("risk_weight", "k_used", "p_used")
_SMALLEST_WITHOUT_EXPONENT = 1e-4
_STARTS_WITH_SYMBOL = re.compile(r"\0[^\w\0]")
# Few enough rows to stay in the processor's cache.
_BATCH = 4_000


def weigh_file(
    path: Path, scenario: Scenario, floor_year: int | None, output: TextIO, tell: Callable[[str], None]
) -> int:
    """Writes every row, a bad one with no risk weight, and tells of each fault. Returns how many rows were bad."""
    notes: set[str] = set()
    if scenario.labels:
        notes.add(f"The scenario {scenario.name} has values that are {' and '.join(scenario.labels)}.")
    bad_rows = 0
    batches = stream_records(path, REQUIRED, OPTIONAL, NUMERIC, _BATCH, tolerant=True, aliases={"sts": "stc"})
    for number, records in enumerate(batches):
        if number == 0:
            write_csv(output, [*_kept_header(records.header, tell), *_ADDED], [])
        rows = TrancheRows(records, scenario)
        results = rows.weigh(floor_year)
        columns = [*map(_text_fields, records.columns), *map(_number_fields, results)]
        output.write("\n".join([*map(",".join, zip(*columns, strict=True)), ""]))
        if errors := rows.errors():
            tell("\n".join(map(str, errors)))
        bad_rows += int(np.isnan(results[0]).sum())
        notes.update(_notes(rows, scenario, floor_year))
    for note in sorted(notes):
        tell(f"Note: {note}")
    return bad_rows


def _kept_header(header: list[str], tell: Callable[[str], None]) -> Iterator[str]:
    """A column of the file that is named like a result keeps its values under another name."""
    for name in header:
        kept = name
        while name.casefold() in _ADDED and kept in header:
            kept = f"previous_{kept}"
        if kept != name:
            tell(f"Note: The file's own column {name} is now {kept}.")
        yield kept


def _text_fields(cells: Sequence[str]) -> Sequence[str]:
    """What `write_csv` would write. Judging a whole column at once is several times faster than cell by cell."""
    joined = "\0" + "\0".join(cells)
    if _STARTS_WITH_SYMBOL.search(joined):
        cells = list(map(inert, cells))
    if any(character in joined for character in '"\r\n'):
        return ['"{}"'.format(cell.replace('"', '""')) for cell in cells]
    return [f'"{cell}"' if "," in cell else cell for cell in cells] if "," in joined else cells


def _number_fields(values: Floats) -> list[str]:
    """What `field` gives, without a call for each."""
    texts = [f"{value:.12g}" if value == value else "" for value in values.tolist()]
    for index in np.flatnonzero(values < _SMALLEST_WITHOUT_EXPONENT).tolist():
        texts[index] = field(float(values[index]))
    return texts


def _notes(rows: TrancheRows, scenario: Scenario, floor_year: int | None) -> Iterator[str]:
    if rows.erba.any():
        yield f"{rating_scale().text} This is {rating_scale().caveat}."
    if rows.sa.any() and floor_year is None and scenario.relief_applies("sec_sa", scenario.years[0]):
        yield "The scenario's lower SEC-SA p serves only the output floor. Give --floor-year to apply it."
    follows_pool = scenario["tranche_floor.proportion"] and scenario["tranche_floor.proportion_of"] == "risk_weight"
    if follows_pool and (rows.irba & rows.lacking("pool_risk_weight")).any():
        yield "With no pool_risk_weight, the floor was taken in proportion to K_IRB, which includes expected loss."
    if scenario["resilient.test"] == "none":
        return
    if scenario["resilient.holders"] != "all":
        yield "Senior tranches are weighed as their originator holds them. For another holder, use outputfloor deal."
    if ((rows.irba | rows.sa) & rows.lacking("n")).any():
        yield "A tranche with no n cannot show that its pool is granular, so it was not given the resilient floor."
