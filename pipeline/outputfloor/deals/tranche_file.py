"""A file of tranches, written out again with their risk weights, a batch at a time."""

import gc
import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

import numpy as np

from outputfloor.capital.arrays import Floats
from outputfloor.deals.tranche_rows import NUMERIC, OPTIONAL, REQUIRED, TrancheRows
from outputfloor.errors import InputError
from outputfloor.files import csv_output
from outputfloor.files.csv_output import inert, write_csv
from outputfloor.files.records import EVERY_LINE, stream_records
from outputfloor.files.text import read_bytes
from outputfloor.parallel import Crashed, on_all_cores
from outputfloor.rules.ratings import rating_scale
from outputfloor.scenarios import Scenario

_ADDED = ("risk_weight", "k_used", "p_used")
_SMALLEST_WITHOUT_EXPONENT = 1e-4
_STARTS_WITH_SYMBOL = re.compile(r"\0[^\w\0]")
# Few enough rows to stay in the processor's cache.
_BATCH = 4_000
_LONG_FILE = 250_000  # Lines. Below this, starting two processes costs more than it saves.


@dataclass
class _Outcome:
    bad_rows: int = 0
    notes: set[str] = field(default_factory=set)


def weigh_file(
    path: Path, scenario: Scenario, floor_year: int | None, output: TextIO, tell: Callable[[str], None]
) -> int:
    """Writes every row, a bad one with no risk weight, and tells of each fault. Returns how many rows were bad."""
    if halves := _halves(path):
        outcomes = list(_weigh_at_once(path, scenario, floor_year, halves, output, tell))
    else:
        outcomes = [_weigh_lines(path, scenario, floor_year, EVERY_LINE, output, tell)]
    notes = {note for outcome in outcomes for note in outcome.notes}
    if scenario.labels:
        notes.add(f"The scenario {scenario.name} has values that are {' and '.join(scenario.labels)}.")
    for note in sorted(notes):
        tell(f"Note: {note}")
    return sum(outcome.bad_rows for outcome in outcomes)


def _halves(path: Path) -> list[range]:
    """The lines of each half of a long CSV file. Each half's process holds the whole text, so two are the most."""
    is_csv = path.suffix.lower() in (".csv", ".tsv", ".txt") and path.is_file()
    middle = read_bytes(path).count(b"\n") // 2 if is_csv else 0
    return [range(middle), range(middle, EVERY_LINE.stop)] if 2 * middle > _LONG_FILE else []


def _weigh_at_once(
    path: Path,
    scenario: Scenario,
    floor_year: int | None,
    parts: list[range],
    output: TextIO,
    tell: Callable[[str], None],
) -> Iterator[_Outcome]:
    with TemporaryDirectory() as folder:
        done = dict(on_all_cores(partial(_weigh_aside, path, scenario, floor_year, Path(folder)), parts))
        for lines in parts:
            if isinstance(result := done[lines], Crashed):
                raise InputError("is too large for this machine's memory. Split it.", path)
            file, messages, outcome = result
            with file.open(encoding="utf-8", newline="") as rows:
                shutil.copyfileobj(rows, output)
            for message in messages:
                tell(message)
            yield outcome


def _weigh_aside(
    path: Path, scenario: Scenario, floor_year: int | None, folder: Path, lines: range
) -> tuple[Path, list[str], _Outcome]:
    gc.disable()  # Rows make no cycles, and looking for some in a million of them takes a fifth of the time.
    file = folder / str(lines.start)
    messages: list[str] = []
    with file.open("w", encoding="utf-8", newline="") as output:
        return file, messages, _weigh_lines(path, scenario, floor_year, lines, output, messages.append)


def _weigh_lines(
    path: Path, scenario: Scenario, floor_year: int | None, lines: range, output: TextIO, tell: Callable[[str], None]
) -> _Outcome:
    outcome = _Outcome()
    batches = stream_records(
        path, REQUIRED, OPTIONAL, NUMERIC, _BATCH, tolerant=True, aliases={"sts": "stc"}, lines=lines
    )
    for number, records in enumerate(batches):
        if number == lines.start == 0:
            write_csv(output, [*_kept_header(records.header, tell), *_ADDED], [])
        rows = TrancheRows(records, scenario)
        results = rows.weigh(floor_year)
        columns = [*map(_text_fields, records.columns), *map(_number_fields, results)]
        output.write("\n".join([*map(",".join, zip(*columns, strict=True)), ""]))
        if errors := rows.errors():
            tell("\n".join(map(str, errors)))
        outcome.bad_rows += int(np.isnan(results[0]).sum())
        outcome.notes.update(_notes(rows, scenario, floor_year))
    return outcome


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
    texts = ("%.12g\0" * len(values) % tuple(values.tolist())).replace("nan", "").split("\0")[:-1]
    for index in np.flatnonzero(values < _SMALLEST_WITHOUT_EXPONENT).tolist():
        texts[index] = csv_output.field(float(values[index]))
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
