"""The floor's schedule, the panel, the way from a CR6 table to tranches, and the assumptions."""

from typing import Any

import pandas as pd

from outputfloor.cr6 import BANDS, DEFAULT
from outputfloor.portfolios import VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.deal_tables import year_columns
from outputfloor.report.figures import Figures
from outputfloor.report.formats import COUNT, FINE_PERCENT, PERCENT, WHOLE_PERCENT, is_missing, short_percent
from outputfloor.report.names import CLASS_NOUNS, CLASS_TITLES, VIEW_TITLES, country_name
from outputfloor.report.published_study import published_study
from outputfloor.report.rule_tables import main_assumptions
from outputfloor.report.study import Study
from outputfloor.report.tables import BLANK, Cell, Column, Table, total
from outputfloor.report.wording import listing, long_date

ORDER = 20

_BAND_COLUMNS = [
    Column("PD band", width=1.8),
    Column("Cumulative share of EAD", WHOLE_PERCENT, width=1.5),
    Column("PD", FINE_PERCENT),
    Column("LGD", PERCENT),
    Column("IRB risk weight", PERCENT),
]


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    pools = study.panel.pools[study.panel.pools["view"] == "all"]
    context = {
        "first_floor": figures.floor(1),
        "first_year": figures.year_name(1),
        "runs_on": figures.scenario.years[-1] > figures.scenario.headline_year,
        "carried_forward": int(pools["carried_forward"].sum()),
        "foundation": int(pools["approach"].fillna("").str.contains("firb").sum()),
        "overridden": int(pools[["override_rw_sa", "override_n", "override_maturity"]].notna().any(axis=1).sum()),
        "schedule": _schedule(figures),
        "panel": _panel(figures, pools),
        "example": _own_example(study) or _published_example(),
        "assumptions": main_assumptions(figures),
    }
    return [Chapter("method", "Method", "method.html", context)]


def _schedule(figures: Figures) -> Table:
    columns = [Column("", width=2.6), *year_columns(figures, PERCENT, "")]
    source = figures.scenario.settings["output_floor.percentages"]
    row = ["Share of standardised RWA", *map(figures.floor, figures.table_years)]
    return Table("schedule", "The floor, year by year", columns, [row], [f"Source: {source.source} ({source.label})."])


def _panel(figures: Figures, pools: pd.DataFrame) -> Table:
    rows = [
        [CLASS_TITLES[asset_class], len(lenders), _by_country(lenders)]
        for asset_class in figures.asset_classes
        if len(lenders := pools[pools["asset_class"] == asset_class])
    ]
    columns = [Column("Asset class", width=1.5), Column("Lenders", COUNT, align="centre"), Column("Names", width=8)]
    return Table("panel", "The lenders in each asset class", columns, rows)


def _by_country(lenders: pd.DataFrame) -> str:
    groups = lenders.groupby(lenders["country"].fillna(""), sort=False)["lender"]
    return "; ".join(listing(names) + (f" ({country_name(code)})" if code else "") for code, names in groups)


def _own_example(study: Study) -> Table | None:
    """The portfolio with the most bands that give a PD and an LGD."""
    bands = study.panel.pool_bands
    complete = bands.dropna(subset=["pd", "lgd"]).groupby(["asset_class", "lender"], sort=False).size()
    if complete.empty:
        return None
    asset_class, lender = complete.idxmax()
    own = bands[(bands["asset_class"] == asset_class) & (bands["lender"] == lender)].sort_values("pd_lower")
    own = own.assign(share=own["ead"].cumsum() / own["ead"].sum(), weight=own["rwa"] / own["ead"].where(own["ead"] > 0))
    rows: list[Any] = [
        [_band_title(band.band), band.share, *([band.pd, band.lgd, band.weight] if band.ead else [BLANK] * 3)]
        for band in own.itertuples()
    ]
    for view in reversed(VIEWS):
        pool = study.figures().portfolio(asset_class, lender, view)
        share = Cell(pool.number("ead_share"), WHOLE_PERCENT, pool["ead_share"].figure)
        rows.append(total(VIEW_TITLES[view], share, pool["pd"], pool["lgd"], pool["pool_rw_irb"]))
    day = (
        study.panel.pools.set_index(["asset_class", "lender"])
        .sort_index()
        .loc[(asset_class, lender)]["reference_date"]
        .iloc[0]
    )
    title = f"From bands to views: {lender}, {CLASS_NOUNS[asset_class]}" + (
        "" if is_missing(day) else f", {long_date(day)}"
    )
    return Table("example-views", title, _BAND_COLUMNS, rows, ["EAD is after conversion factors and risk mitigation."])


def _published_example() -> Table:
    published = published_study()
    example = published["example_table"]
    rows: list[Any] = [[_band_title(band), *figures] for band, figures in example["bands"].items()]
    rows += [total(VIEW_TITLES[view], *example["views"][view]) for view in reversed(VIEWS)]
    note = (
        f"This edition has no bands of its own. The example is Table 2.2 of {published['citation']}, "
        f"where the top part is the bands below a PD of {short_percent(example['top_pd_limit'])}."
    )
    return Table("example-views", "From bands to views: one lender's corporate loans", _BAND_COLUMNS, rows, [note])


def _band_title(name: str) -> str:
    band = BANDS[name]
    return "In default" if name == DEFAULT else f"{short_percent(band.lower)} to under {short_percent(band.upper)}"
