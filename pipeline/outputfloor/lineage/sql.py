"""The SQL behind a column, quoted from the file that runs."""

import re
from functools import cache

from outputfloor.bundled_files import SQL
from outputfloor.lineage.steps import Note
from outputfloor.warehouse.schema import models

_MACRO = re.compile(r"CREATE MACRO ((\w+)\(.*?\)) AS\s+(.*?);", re.DOTALL)


@cache
def sql_notes(model_name: str, column: str) -> tuple[Note, ...]:
    """The expression that selects the column, then each macro that it calls."""
    model = models()[model_name]
    code = re.sub(r"\s*--.*", "", model.sql)
    # An expression starts a line, and its name ends that line or the next.
    expression = " ".join(re.findall(rf"^ *(\S.*\s+AS {column}),?$", code, re.MULTILINE)[-1].split())
    return (Note("sql", expression, model.file), *_macros_in(expression))


def _macros_in(expression: str) -> list[Note]:
    notes = []
    for signature, name, body in _MACRO.findall((SQL / "macros.sql").read_text(encoding="utf-8")):
        if f"{name}(" in expression:
            notes += [Note("sql", f"{signature} = {body}", "sql/macros.sql"), *_macros_in(body)]
    return notes
