"""The figures in a build's results/, and how a name finds one."""

from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path, PurePosixPath

from outputfloor.build_files import RESULTS
from outputfloor.edition.names import name_key
from outputfloor.errors import InputError
from outputfloor.files.values import fold
from outputfloor.lineage.result_files import KEYS, PORTFOLIO_KEY, Row, figure_columns, read_rows
from outputfloor.portfolios import AVERAGE
from outputfloor.study import StudyOptions

_PORTFOLIO_FILES = ("portfolios", "averages", "by_year", "switch_grid")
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


class FigureIndex:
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

    def options(self) -> StudyOptions:
        """The exchange rates that the build had."""
        rows = self._read("exchange_rates")
        rates = {row["currency"]: float(row["rate"]) for row in rows}
        return StudyOptions(rows[0]["reporting_currency"] if rows else None, rates)

    def _tree(self, prefix: str, scenario: str) -> _Level:
        if (prefix, scenario) not in self._trees:
            root = _Level(KEYS.get(prefix, PORTFOLIO_KEY)[0])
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
                advice = "Build the edition again." if self._rows else "Name a folder that `outputfloor build` wrote."
                raise InputError(f"has no {RESULTS}/{path.name}. {advice}", self._build)
            self._rows[file] = read_rows(path)
        return self._rows[file]


def _add_row(level: _Level, file: str, row: Row) -> None:
    keys = [key for key in KEYS.get(file, PORTFOLIO_KEY) if row[key]]
    for key, following in zip(keys, [*keys[1:], "figure"], strict=False):
        if not isinstance(below := level.choices.setdefault(row[key], _Level(following)), _Level):
            return
        level = below
    path = "/".join([file] * (file in KEYS) + [row[key] for key in keys])
    year = int(row["year"]) if "year" in row else None
    for column in figure_columns(file, row):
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
