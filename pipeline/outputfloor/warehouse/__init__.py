"""The embedded DuckDB database: CR6 tables go in, and the SQL in sql/ turns them into pools."""

from outputfloor.warehouse.panel import Panel, read_panel

__all__ = ["Panel", "read_panel"]
