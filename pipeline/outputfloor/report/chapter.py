"""A chapter of the report, and how the chapters are found."""

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal

from outputfloor.report import chapters
from outputfloor.report.study import Study


@dataclass(frozen=True)
class Chapter:
    """`template` is a file in templates/report/chapters, rendered with `context`.

    Chapters of the body are numbered, appendices are lettered, and those at the front are neither.
    """

    key: str
    title: str
    template: str
    context: Mapping[str, Any] = field(default_factory=dict)
    part: Literal["front", "body", "appendix"] = "body"


def find_chapters(study: Study) -> list[Chapter]:
    """Each module of report/chapters has an `ORDER` and a function `chapters(study)`, which may return none."""
    modules = [import_module(f"{chapters.__name__}.{found.name}") for found in pkgutil.iter_modules(chapters.__path__)]
    modules.sort(key=lambda module: module.ORDER)
    found = [chapter for module in modules for chapter in module.chapters(study)]
    return sorted(found, key=lambda chapter: ("front", "body", "appendix").index(chapter.part))


def shared_context(study: Study) -> dict[str, Any]:
    """What every template may use."""
    figures = study.figures()
    year = figures.scenario.headline_year
    portfolios = study.panel.pools.drop_duplicates(["asset_class", "lender"])
    return {
        "edition": study.edition,
        "scenario": figures.scenario,
        "headline_year": figures.year_name(year),
        "final_floor": figures.floor(year),
        "portfolios": len(portfolios),
        "lenders": portfolios["lender"].nunique(),
        "dates": sorted(portfolios["reference_date"].dropna().unique()),
    }
