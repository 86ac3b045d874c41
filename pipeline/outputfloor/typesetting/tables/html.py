"""A table's head and rows as HTML. In Python, not a template, since a report has thousands of cells."""

from collections.abc import Sequence
from html import escape

from markupsafe import Markup

from outputfloor.typesetting.tables.model import Cell, Column, Row, Table


def table_html(table: Table, widths: Sequence[float], running_head: Markup) -> Markup:
    """`running_head` is a row above the heads, which a table that runs over a page repeats with them."""
    classes = _column_classes(table.columns)
    columns = "".join(f'<col style="width:{width}%">' for width in widths)
    groups = "".join(
        f'<th colspan="{span}" scope="colgroup" class="group">{escape(group)}</th>' if group
        else f'<td colspan="{span}"></td>'
        for group, span in table.groups
    )  # fmt: skip
    heads = "".join(
        f'<th scope="col"{_class(*names)}>{escape(column.head)}</th>'
        for column, names in zip(table.columns, classes, strict=True)
    )
    rows = "\n".join(_row(row, classes, table.sortable) for row in table.body)
    upper = f'<tr class="groups">{groups}</tr>' if groups else ""
    return Markup(
        f"<colgroup>{columns}</colgroup><thead>{running_head}{upper}<tr>{heads}</tr></thead>\n<tbody>{rows}</tbody>"
    )


def _column_classes(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    """Cells are set right unless a class says otherwise. A rule marks a new group; text keeps clear of numbers."""
    return [
        (
            column.alignment * (column.alignment != "right"),
            "first" if column.group != before.group else "clear" * (column.alignment == "left" != before.alignment),
        )
        for column, before in zip(columns, [columns[0], *columns], strict=False)
    ]


def _row(row: Row, classes: Sequence[tuple[str, ...]], sortable: bool) -> str:
    if row.kind == "heading":
        return f'<tr class="heading"><th colspan="{len(classes)}" class="left">{escape(str(row.cells[0]))}</th></tr>'
    cells = (
        _cell(cell, names, "td" if place else "th", sortable)
        for place, (cell, names) in enumerate(zip(row.cells, classes, strict=True))
    )
    return f"<tr{_class('total' if row.kind == 'total' else '')}>{''.join(cells)}</tr>"


def _cell(cell: Cell, classes: tuple[str, ...], tag: str, sortable: bool) -> str:
    text = escape(cell.in_table)
    if cell.link:
        text = f'<a href="{escape(cell.link)}">{text}</a>'
    attributes = _class(*classes, "missing" if cell.missing else cell.tone or "", "small" * cell.small)
    attributes += str(cell.trace_attributes)
    if sortable and cell.is_number:
        attributes += f' data-sort="{cell.value:.6g}"'
    return f"""<{tag}{' scope="row"' if tag == "th" else ""}{attributes}>{text}</{tag}>"""


def _class(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""
