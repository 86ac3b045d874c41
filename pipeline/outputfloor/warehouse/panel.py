"""What the warehouse hands on to the study and the report."""

from dataclasses import dataclass, fields
from pathlib import Path

import pandas as pd

from outputfloor.warehouse.database import connect, read_frame


@dataclass(frozen=True)
class Panel:
    """The warehouse's tables of the same names. Each column is described in its file under sql/."""

    documents: pd.DataFrame
    cr6_tables: pd.DataFrame
    findings: pd.DataFrame
    corrections: pd.DataFrame
    pool_bands: pd.DataFrame
    pools: pd.DataFrame
    pool_history: pd.DataFrame
    panel_notes: pd.DataFrame


def read_panel(database: Path) -> Panel:
    with connect(database) as connection:
        return Panel(**{table.name: read_frame(connection, table.name) for table in fields(Panel)})
