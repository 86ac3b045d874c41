"""The floor's schedule, the panel, the way from a CR6 table to tranches, and the assumptions."""

from dataclasses import replace
from typing import Any

import pandas as pd

from outputfloor.cr6 import BANDS, DEFAULT
from outputfloor.portfolios import ASSET_CLASS_NOUNS, ASSET_CLASSES, RETAIL_ASSET_CLASSES, VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.assumptions import main_assumptions
from outputfloor.report.exhibits.average_tables import year_columns
from outputfloor.report.exhibits.lender_rows import overridden
from outputfloor.report.exhibits.rule_tables import source_note
from outputfloor.report.figures import Figures, row_cell
from outputfloor.report.inputs.published_study import published_study
from outputfloor.report.names import CLASS_TITLES, VIEW_TITLES, country_name
from outputfloor.report.study import Study
from outputfloor.typesetting.formats import (
    COUNT,
    FINE_PERCENT,
    PERCENT,
    WHOLE_PERCENT,
    Format,
    is_missing,
    short_percent,
)
from outputfloor.typesetting.tables import BLANK, Column, Table, total
from outputfloor.wording import listing, long_date

# From this exposure, amounts in whole millions keep at least four digits.
_LEAST_IN_MILLIONS = 1e9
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
    read_wholesale = pools[(pools["origin"] == "bands") & ~pools["asset_class"].isin(RETAIL_ASSET_CLASSES)]
    context = {
        "first_floor": figures.floor(1),
        "first_year": figures.year_name(1),
        "runs_on": figures.scenario.years[-1] > figures.scenario.headline_year,
        "carried_forward": int(pools["carried_forward"].sum()),
        "from_documents": bool((pools["origin"] == "bands").any()),
        "foundation": int(pools["approach"].fillna("").str.contains("firb").sum()),
        "unstated": int(read_wholesale["approach"].isna().sum()),
        "overridden": int(overridden(pools).sum()),
        "without_sme": _without_sme(pools, study.panel.cr6_tables),
        "schedule": _schedule(figures),
        "panel": _panel(figures, pools),
        "example": _own_example(study) or _published_example(),
        "assumptions": main_assumptions(figures),
    }
    return [Chapter("method", "Method", "report/chapters/method.html", context)]


def _without_sme(pools: pd.DataFrame, tables: pd.DataFrame) -> int:
    """How many lenders' corporate pools come with no SME table beside them, whether or not the edition uses it."""
    corporate = pools[(pools["origin"] == "bands") & (pools["asset_class"] == "corporate")]
    sme = tables[tables["exposure_class"] == ASSET_CLASSES["sme"]]
    corporate_dates, sme_dates = (
        set(zip(each["lender"], each["reference_date"], strict=True)) for each in (corporate, sme)
    )
    return len(corporate_dates - sme_dates)


def _schedule(figures: Figures) -> Table:
    columns = [Column("", width=2.6), *year_columns(figures, PERCENT, "")]
    source = figures.scenario.settings["output_floor.percentages"]
    row = ["Share of standardised RWA", *map(figures.floor, figures.table_years)]
    return Table("schedule", "The floor, year by year", columns, [row], [source_note([source])])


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
    rows: list[Any] = [_band_row(band) for band in own.to_dict("records")]
    amounts = Format(0, scale=6 if own["ead"].sum() >= _LEAST_IN_MILLIONS else 0)
    views = {view: study.figures().portfolio(asset_class, lender, view) for view in reversed(VIEWS)}
    for view, pool in views.items():
        ead, share = replace(pool["ead"], format=amounts), pool["ead_share"]
        rwa = pool.number("ead") * pool.number("pool_rw_irb")
        rows.append(total(VIEW_TITLES[view], ead, rwa, share, pool["pd"], pool["lgd"], pool["pool_rw_irb"]))
    source = study.panel.pools.query("asset_class == @asset_class and lender == @lender").iloc[0]
    day = "" if is_missing(source["reference_date"]) else f", {long_date(source['reference_date'])}"
    unit = ("Amount" if is_missing(source["currency"]) else source["currency"]) + ", million" * bool(amounts.scale)
    columns = [_BAND_COLUMNS[0], *(Column(head, amounts, unit) for head in ("EAD", "RWA")), *_BAND_COLUMNS[1:]]
    title = f"From bands to views: {lender}, {ASSET_CLASS_NOUNS[asset_class]}{day}"
    return Table("example-views", title, columns, rows, ["EAD is after conversion factors and risk mitigation."])


def _band_row(band: dict[str, Any]) -> list[Any]:
    ead, rwa, *rates = (row_cell("pool_bands", band, column) for column in ("ead", "rwa", "pd", "lgd"))
    return [
        _band_title(band["band"]),
        ead,
        rwa,
        band["share"],
        *([*rates, band["weight"]] if band["ead"] else [BLANK] * 3),
    ]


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
