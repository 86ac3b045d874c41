"""What Dagster shows of an asset: its versions, schema, row count and column lineage."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import dagster as dg
import pandas as pd

from outputfloor.bundled_files import DATA, SQL, TEMPLATES
from outputfloor.files.checksums import sha256_of


@cache
def code_version() -> str:
    """Changes with any file of the product, since a step depends on code and data well beyond its own package."""
    folders = (Path(__file__).parents[1], SQL, TEMPLATES, DATA)
    files = sorted({file for folder in folders for file in folder.rglob("*") if _is_source(file)})
    return f"{version('outputfloor')}+{_digest([sha256_of(file) for file in files])}"


def data_version(content: Any) -> dg.DataVersion:
    return dg.DataVersion(_digest(content.to_csv() if isinstance(content, pd.DataFrame) else content))


def table_metadata(
    frame: pd.DataFrame,
    descriptions: Mapping[str, str],
    upstream: str | None = None,
    lineage: Mapping[str, Sequence[str]] | None = None,
) -> dict[str, Any]:
    """`lineage` names the columns of the asset `upstream` that each column is computed from."""
    columns = [dg.TableColumn(name, str(kind), descriptions.get(name)) for name, kind in frame.dtypes.items()]
    metadata: dict[str, Any] = {"dagster/row_count": len(frame), "dagster/column_schema": dg.TableSchema(columns)}
    if upstream and lineage:
        metadata["dagster/column_lineage"] = dg.TableColumnLineage(
            {column: [dg.TableColumnDep(upstream, source) for source in lineage[column]] for column in lineage}
        )
    return metadata


def _is_source(file: Path) -> bool:
    return file.is_file() and "__pycache__" not in file.parts


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:12]
