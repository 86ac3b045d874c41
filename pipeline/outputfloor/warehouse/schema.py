"""The files of sql/, each of which makes one table and documents it in its comments."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from pathlib import Path

from outputfloor.bundled_files import SQL
from outputfloor.warehouse.database import Connection

# A comment that ends a line of code describes the column that the line declares or selects.
_DECLARED = re.compile(r"^ {4}(\w+) [A-Z].* -- (.+)$", re.MULTILINE)
_SELECTED = re.compile(r"(\w+),? -- (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Model:
    name: str
    file: str
    sql: str
    description: str
    columns: dict[str, str]


@cache
def input_tables() -> dict[str, Model]:
    return _read_folder(SQL / "inputs", _DECLARED)


@cache
def models() -> dict[str, Model]:
    """In the order in which they run."""
    return _read_folder(SQL / "models", _SELECTED)


def create_input_tables(connection: Connection) -> None:
    connection.execute((SQL / "macros.sql").read_text(encoding="utf-8"))
    for table in input_tables().values():
        connection.execute(table.sql)
        _document(connection, table)


def run_models(connection: Connection) -> None:
    for model in models().values():
        connection.execute(f"CREATE OR REPLACE TABLE {model.name} AS\n{model.sql}")
        _document(connection, model)


def _read_folder(folder: Path, column_pattern: re.Pattern[str]) -> dict[str, Model]:
    found = {}
    for file in sorted(folder.glob("*.sql")):
        sql = file.read_text(encoding="utf-8")
        name = file.stem.lstrip("0123456789_")
        description = " ".join(line[3:] for line in takewhile(lambda line: line.startswith("--"), sql.splitlines()))
        found[name] = Model(name, f"sql/{folder.name}/{file.name}", sql, description, dict(column_pattern.findall(sql)))
    return found


def _document(connection: Connection, model: Model) -> None:
    comments = [f"COMMENT ON TABLE {model.name} IS {_literal(model.description)}"] + [
        f'COMMENT ON COLUMN {model.name}."{column}" IS {_literal(text)}' for column, text in model.columns.items()
    ]
    connection.execute(";".join(comments))


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
