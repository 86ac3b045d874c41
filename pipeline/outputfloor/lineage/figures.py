"""The figures in a build's results/, and how a name finds one."""

import csv
import io
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path, PurePosixPath

from outputfloor.build_files import RESULTS
from outputfloor.cr6 import COLUMNS
from outputfloor.edition.names import name_key
from outputfloor.errors import InputError
from outputfloor.files.csv_output import revive
from outputfloor.files.text import read_text
from outputfloor.files.values import fold
from outputfloor.portfolios import AVERAGE
from outputfloor.study import METRICS
from outputfloor.study.break_even import TARGETS
from outputfloor.study.summaries import QUANTILES
from outputfloor.study.switching import SIDES

Row = dict[str, str]

PORTFOLIO = ("asset_class", "lender", "view")
_PORTFOLIO_FILES = ("portfolios", "averages", "by_year", "switch_grid")
# A figure of any other file is named by the file, then these columns of its row, then its own column.
KEYS = {
    "cr6": ("document", "table", "band"),
    "spread": ("asset_class", "view", "metric"),
    "by_country": ("asset_class", "country", "view"),
    "break_even": ("asset_class", "view", "parameter", "target"),
    "sensitivity": ("asset_class", "view", "assumption", "case"),
}
_FIGURE_COLUMNS = {
    "cr6": COLUMNS,
    "spread": ("lenders", *QUANTILES),
    "break_even": ("value", "current", "lenders", "failing_irb"),
    "switch_grid": ("floor", "ratio"),
}
_KNOWN_LABELS: dict[str, Container[str]] = {"metric": METRICS, "side": SIDES, "target": TARGETS}
# Parts of a name that are people's own words, in which slashes may occur and punctuation may differ.
_WORDY = ("lender", "document", "assumption", "case")


@dataclass(slots=True)
class Figure:
    """`row` is its row of `file`, and `stored` the text in each file that holds it."""

    name: str
    file: str
    row: Row
    metric: str
    year: int | None
    stored: dict[str, str]


@dataclass(slots=True)
class _Level:
    """The choices for one part of a name."""

    part: str
    choices: dict[str, "_Level | Figure"] = field(default_factory=dict)


class Figures:
    """A file is read when a name first calls for it."""

    def __init__(self, build: Path) -> None:
        self._build = build
        self._rows: dict[str, list[Row]] = {}
        self._trees: dict[tuple[str, str], _Level] = {}
        self.scenarios = list(dict.fromkeys(row["scenario"] for row in self._read("averages")))

    def find(self, name: str, scenario: str) -> Figure:
        parts = name.strip().strip("/").split("/")
        prefix = parts[0].strip().casefold().removesuffix(".csv")
        said = [prefix] if prefix in KEYS else []
        found: _Level | Figure = self._tree("".join(said), scenario)
        parts = parts[len(said) :]
        while isinstance(found, _Level):
            choice, parts = _choose(found, parts, said)
            found = found.choices[choice]
            said.append(choice)
        if parts:
            raise InputError(f"'{name}' has too many parts. Did you mean '{found.name}'?")
        return found

    def of(self, prefix: str, scenario: str) -> Iterator[Figure]:
        """Every figure whose name starts with that file, or with no prefix those of the portfolios."""
        levels: list[_Level | Figure] = [self._tree(prefix, scenario)]
        while levels:
            if isinstance(level := levels.pop(), Figure):
                yield level
            else:
                levels += level.choices.values()

    def _tree(self, prefix: str, scenario: str) -> _Level:
        if (prefix, scenario) not in self._trees:
            root = _Level(KEYS.get(prefix, PORTFOLIO)[0])
            for file in [prefix] if prefix else _PORTFOLIO_FILES:
                for row in self._read(file):
                    if row.get("scenario", scenario) == scenario:
                        _add_row(root, file, {"lender": AVERAGE} | row)
            self._trees[prefix, scenario] = root
        return self._trees[prefix, scenario]

    def _read(self, file: str) -> list[Row]:
        if file not in self._rows:
            path = self._build / RESULTS / f"{file}.csv"
            if not path.is_file():
                raise InputError(
                    f"has no {RESULTS}/{path.name}. Name a folder that `outputfloor build` wrote.", self._build
                )
            self._rows[file] = _read_rows(path)
        return self._rows[file]


def _read_rows(path: Path) -> list[Row]:
    reader = csv.DictReader(io.StringIO(read_text(path), newline=""), restval="")
    needed = {
        "averages": ("scenario", "asset_class", "view"),
        "by_year": (*PORTFOLIO, "year"),
        "switch_grid": (*PORTFOLIO, "side", "year"),
    }.get(path.stem) or KEYS.get(path.stem, PORTFOLIO)
    try:
        if lacking := [column for column in needed if column not in (reader.fieldnames or ())]:
            raise csv.Error(f"it has no column {lacking[0]}")
        rows = list(reader)
        for row in rows:
            row.update({column: revive(row[column]) for column in (*needed, "scenario") if column in row})
            if not row.get("year", "1").isdecimal() or not row.get("table", "1").isdecimal():
                raise csv.Error("a year or a table's number is not a whole number")
            if strange := [row[key] for key, known in _KNOWN_LABELS.items() if key in needed and row[key] not in known]:
                raise csv.Error(f"'{strange[0]}' is not known")
    except csv.Error as error:
        raise InputError(f"is not as the build wrote it ({error}). Build the edition again.", path) from error
    return rows


def _add_row(level: _Level, file: str, row: Row) -> None:
    keys = [key for key in KEYS.get(file, PORTFOLIO) if row[key]]
    for key, following in zip(keys, [*keys[1:], "figure"], strict=False):
        if not isinstance(below := level.choices.setdefault(row[key], _Level(following)), _Level):
            return
        level = below
    path = "/".join([file] * (file in KEYS) + [row[key] for key in keys])
    year = int(row["year"]) if "year" in row else None
    for column in filter(_FIGURE_COLUMNS.get(file, METRICS).__contains__, row):
        metric = f"{row['side']}_ratio" if column == "ratio" else column
        name = metric if year is None else f"{metric}_{year}"
        if isinstance(known := level.choices.get(name), Figure):
            known.stored[file] = row[column]
        else:
            level.choices[name] = Figure(f"{path}/{name}", file, row, metric, year, {file: row[column]})


def _choose(level: _Level, parts: list[str], said: list[str]) -> tuple[str, list[str]]:
    """The choice that the first parts name, and the parts that are left."""
    noun, under = level.part.replace("_", " "), f" in {'/'.join(said)}" if said else ""
    if not parts or parts == [""]:
        raise InputError(f"the name ends before its {noun}. {_listing(level, said)}")
    lengths = range(len(parts), 0, -1) if level.part in _WORDY else [1]
    candidates = {"/".join(parts[:length]): parts[length:] for length in lengths}
    for text, rest in candidates.items():
        if text in level.choices:
            return text, rest
    for spelling in (fold, name_key, _file_name_key) if level.part in _WORDY else (fold,):
        for text, rest in candidates.items():
            if len(fitting := [choice for choice in level.choices if spelling(choice) == spelling(text)]) == 1:
                return fitting[0], rest
    wrong = "/".join(parts[: max(len(parts) - _parts_below(level), 1)]) if level.part in _WORDY else parts[0]
    raise InputError(f"there is no {noun} '{wrong}'{under}. {_suggestion(wrong, level, said)}")


def _file_name_key(name: str) -> str:
    """A document may be named without its folder."""
    path = PurePosixPath(name.replace("\\", "/"))
    return name_key(path.name if path.suffix[1:].isalpha() and len(path.suffix) > 3 else name)


def _parts_below(level: _Level) -> int:
    below = next(iter(level.choices.values()), None)
    return 1 + _parts_below(below) if isinstance(below, _Level) else 0


def _suggestion(wrong: str, level: _Level, said: list[str]) -> str:
    choices = {name_key(choice): choice for choice in [*level.choices, *(() if said else KEYS)]}
    key = name_key(wrong)
    near = [
        *get_close_matches(key, choices, cutoff=0.7),
        *(other for other in choices if len(key) > 2 and key in other),
    ]
    names = [f"'{choices[other]}'" for other in dict.fromkeys(near)][:3]
    return f"Did you mean {' or '.join(names)}?" if names else _listing(level, said)


def _listing(level: _Level, said: list[str]) -> str:
    """A figure of every year is listed once."""
    if not level.choices:
        return f"{RESULTS}/{said[0] if said else _PORTFOLIO_FILES[0]}.csv has no rows."
    names = [
        f"{choice.metric}_<year>" if isinstance(choice, Figure) and choice.year else name
        for name, choice in level.choices.items()
    ]
    return f"Choose from: {', '.join(dict.fromkeys([*names, *(() if said else KEYS)]))}."
