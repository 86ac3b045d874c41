"""Opening the database, and moving rows in and out of it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from outputfloor.errors import InputError

Connection = duckdb.DuckDBPyConnection

_CONFIG: dict[str, Any] = {
    "threads": 1,  # Floats are added in one order, so that every build gives the same digits.
    "memory_limit": "256MB",  # A large edition's cells stay on disk.
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.2.0",  # A reviewer's own DuckDB may be older than ours.
}
_CAUSES = {
    "version number": "was written by a newer DuckDB than this one. Upgrade the package duckdb.",
    "set lock": "is open in another program. Close it there.",
}


@contextmanager
def connect(database: Path, *, write: bool = False) -> Iterator[Connection]:
    if not write and not database.is_file():
        raise InputError(f"has no {database.name}. Name a folder that `outputfloor build` wrote.", database.parent)
    try:
        connection = duckdb.connect(database, read_only=not write, config=_CONFIG)
    except duckdb.Error as error:
        known = (cause for sign, cause in _CAUSES.items() if sign in str(error).lower())
        cause = next(known, "is damaged. Build the edition again.")
        raise InputError(cause, database) from error
    with connection:
        yield connection


def insert(connection: Connection, table: str, rows: Sequence[Mapping[str, Any]]) -> None:
    if rows:
        connection.register("new_rows", pd.DataFrame(rows))
        connection.execute(f"INSERT INTO {table} BY NAME FROM new_rows")
        connection.unregister("new_rows")


def select(connection: Connection, query: str, *parameters: object) -> list[dict[str, Any]]:
    """Rows of plain Python values, with None for what is missing."""
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def read_frame(connection: Connection, table: str) -> pd.DataFrame:
    """A whole table, with its dates as ISO text."""
    return connection.execute(f"FROM {table}").df().pipe(_dates_as_text)


def _dates_as_text(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(**{name: frame[name].dt.strftime("%Y-%m-%d") for name in frame.select_dtypes("datetime")})
