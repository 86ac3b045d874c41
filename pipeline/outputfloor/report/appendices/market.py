"""The size and make-up of the securitisation market."""

from bisect import bisect_left
from typing import Any

import pandas as pd

from outputfloor.report.chapter import Chapter
from outputfloor.report.inputs.market import TOTAL, Dataset, Market, read_market
from outputfloor.report.study import Study
from outputfloor.typesetting.charts import Bars, Chart, Lines, Series
from outputfloor.typesetting.formats import AMOUNT, COUNT, PERCENT, WHOLE_PERCENT, Format, is_missing
from outputfloor.typesetting.tables import HEAT, Cell, Column, Row, Table
from outputfloor.wording import long_date

_LATEST_YEARS = 12
_CHARTED_AREAS = 12
_GDP_STEPS = (0.02, 0.05, 0.1, 0.2, 0.3)
_SHARE_STEPS = (0.05, 0.1, 0.2, 0.4, 0.6)


def chapters(study: Study) -> list[Chapter]:
    market = read_market(study.edition.market_folder)
    parts = {
        "outstanding": market.outstanding and _outstanding(market, market.outstanding),
        "issuance": market.issuance and _issuance(market, market.issuance),
        "collateral": market.collateral and _collateral(market, market.collateral),
    }
    if not any(parts.values()):
        return []
    context = {**parts, "money": market.money, "whole": market.totals[-1] if market.totals else None}
    return [Chapter("market", "The securitisation market", "report/appendices/market.html", context)]


def _outstanding(market: Market, dataset: Dataset) -> dict[str, Any]:
    amounts, shares = (dataset.grid(column).sort_index(axis=1) for column in ("amount", "share_of_gdp"))
    amounts, shares = amounts.iloc[:, -_LATEST_YEARS:], shares.iloc[:, -_LATEST_YEARS:]
    first, last, whole = amounts.columns[0], amounts.columns[-1], market.totals[-1]
    areas = amounts.drop(index=list(market.totals), errors="ignore").sort_values(last, ascending=False)
    growth = (areas[last] / areas[first]).dropna()
    latest_shares = shares.loc[areas.index, last].dropna()
    title = "Securitisations outstanding, by country of collateral"
    has_shares = shares.notna().any(axis=None)
    return {
        "first": first,
        "last": last,
        "start": _known(amounts.loc[whole, first]),
        "end": _known(amounts.loc[whole, last]),
        "change": _known(amounts.loc[whole, last] / amounts.loc[whole, first] - 1) if last > first else None,
        "largest": list(areas[last].dropna().head(3).items()),
        "compared": len(growth),
        "grown": list(growth[growth > 1].index),
        "gdp_start": _known(shares.loc[whole, first]),
        "gdp_end": _known(shares.loc[whole, last]),
        "gdp_leader": (latest_shares.idxmax(), latest_shares.max()) if len(latest_shares) else None,
        "table": _table("market-outstanding", f"{title}, {market.units}", amounts, AMOUNT, market, dataset),
        "chart": _outstanding_chart(title, market, dataset, amounts, areas),
        "gdp_table": _table("market-gdp", f"{title}, as a share of GDP", shares, PERCENT, market, dataset, _GDP_STEPS)
        if has_shares
        else None,
    }


def _outstanding_chart(
    title: str, market: Market, dataset: Dataset, amounts: pd.DataFrame, areas: pd.DataFrame
) -> Chart:
    groups = {
        "The whole market": amounts[amounts.index.isin(market.totals)].iloc[::-1],
        "The largest markets": areas.iloc[:4],
        "The next largest": areas.iloc[4:8],
        "The smaller markets": areas.iloc[8:_CHARTED_AREAS],
    }
    panels = [
        Lines(title=name, format=AMOUNT, height=150, x=list(rows), series=_series(rows))
        for name, rows in groups.items()
        if len(rows)
    ]
    return Chart("market-trend", f"{title}, {market.units}", panels, _cite(dataset))


def _issuance(market: Market, dataset: Dataset) -> dict[str, Any]:
    years = dataset.figures.sort_index()
    years = years.assign(total=years["total"].fillna(years["placed"] + years["retained"]))
    years = years.assign(retention=years["retained"] / years["total"])
    placed = years["placed"].dropna()
    columns = [Column("Year", width=1), *(Column(head, COUNT) for head in ("Placed", "Retained", TOTAL))]
    labels = [str(year) for year in years.index]
    amounts = [Series("Placed", list(years["placed"])), Series("Retained", list(years["retained"]))]
    retention = [Series("", list(years["retention"]), colour=1)]
    panels = [
        Bars(title=f"Issuance, {market.units}", format=COUNT, categories=labels, series=amounts, stacked=True),
        Lines(title="Share of issuance retained", format=WHOLE_PERCENT, x=labels, series=retention),
    ]
    return {
        "last": years.index[-1],
        "latest": years.iloc[-1].to_dict() if years.iloc[-1].notna().all() else None,
        "peak": (placed.idxmax(), placed.max()) if len(placed) > 1 else None,
        "table": Table(
            "market-issuance",
            f"Yearly issuance, {market.units}",
            [*columns, Column("Share retained", WHOLE_PERCENT)],
            [[str(year), *figures] for year, *figures in years.itertuples()],
            _cite(dataset),
        ),
        "chart": Chart("market-placement", "Yearly issuance, placed and retained", panels, _cite(dataset)),
    }


def _collateral(market: Market, dataset: Dataset) -> dict[str, Any]:
    given, whole = dataset.grid("amount"), market.totals[-1]
    kinds = given.drop(columns=TOTAL, errors="ignore")
    amounts = kinds.assign(**{TOTAL: given[TOTAL] if TOTAL in given else kinds.sum(axis=1, skipna=False)})
    mix, holdings = amounts.div(amounts[TOTAL], axis=0), amounts / amounts.loc[whole]
    areas = holdings.drop(index=list(market.totals), errors="ignore")
    main_kinds = mix.loc[whole].drop(TOTAL).dropna().nlargest(4)
    tables = (
        ("market-collateral", f"Outstanding by type of collateral, {market.units}", amounts, AMOUNT, ()),
        ("market-mix", "Each country's market, split by type of collateral", mix, PERCENT, _SHARE_STEPS),
        ("market-holdings", "Each type of collateral, split by country", holdings, PERCENT, _SHARE_STEPS),
    )
    return {
        "as_at": dataset.citation.as_at,
        "kinds": [(kind, share, list(areas[kind].dropna().nlargest(3).items())) for kind, share in main_kinds.items()],
        "tables": [
            _table(key, title, grid, shown, market, dataset, steps) for key, title, grid, shown, steps in tables
        ],
    }


def _table(
    key: str,
    title: str,
    grid: pd.DataFrame,
    shown: Format,
    market: Market,
    dataset: Dataset,
    steps: tuple[float, ...] = (),
) -> Table:
    """With `steps` it is a heat map, shaded one tone deeper above each."""

    def cell(value: float, summed: bool) -> Cell:
        depth = 0 if summed or is_missing(value) else bisect_left(steps, value)
        return Cell(value, tone=HEAT[depth - 1] if depth else None)

    rows = [
        Row(
            [area, *(cell(value, area in market.totals or head == TOTAL) for head, value in values.items())],
            "total" if area in market.totals else "data",
        )
        for area, values in grid.iterrows()
    ]
    columns = [Column("Area", width=1.9), *(Column(str(head), shown) for head in grid.columns)]
    return Table(
        key, title, columns, rows, ["The darker the cell, the larger the share."] * bool(steps) + _cite(dataset)
    )


def _series(rows: pd.DataFrame) -> list[Series]:
    return [Series(str(name), list(values)) for name, values in rows.iterrows()]


def _cite(dataset: Dataset) -> list[str]:
    citation = dataset.citation
    return [citation.note, f"Source: {citation.source.rstrip('.')}. Data to {long_date(citation.as_at)}."]


def _known(value: float) -> float | None:
    return None if is_missing(value) else value
