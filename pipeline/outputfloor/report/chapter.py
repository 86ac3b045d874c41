"""A chapter or an appendix, and what the template of each may use."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from outputfloor.report.study import Study


@dataclass(frozen=True)
class Chapter:
    """`template` is a path under templates/, rendered with `context`. `key` names it to `ref` and to commentary."""

    key: str
    title: str
    template: str
    context: Mapping[str, Any] = field(default_factory=dict)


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
