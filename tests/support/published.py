"""Published worked examples, which are kept outside the project."""

import csv


def published_rows(shared, name):
    with (shared / "rules" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows
    return rows


def agrees(result, case, published="published", recomputed="recomputed"):
    """Within the case's own tolerance of what was published, or else of what was recomputed."""
    return abs(result - float(case[published] or case[recomputed])) <= float(case["tolerance"])
