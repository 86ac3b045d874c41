"""Tables as data. `layout` and `html` put one on a page."""

from outputfloor.typesetting.tables.model import BLANK, HEAT, MISSING_KEY, Cell, Column, Row, Table, heading, total

__all__ = ["BLANK", "HEAT", "MISSING_KEY", "Cell", "Column", "Row", "Table", "heading", "total"]
