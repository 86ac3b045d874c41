"""What is lacking, unusual or overridden in the pools that did enter."""

from collections.abc import Iterator
from typing import Any

from outputfloor.portfolios import ASSET_CLASS_NOUNS, MOST_OF_A_CLASS, RETAIL_ASSET_CLASSES
from outputfloor.warehouse.database import Connection, select
from outputfloor.warehouse.notes.note import PanelNote, about_portfolio
from outputfloor.wording import plural

_FIGURES = {"ead": "EAD", "pd": "PD", "lgd": "LGD", "rwa": "RWA"}

_UNPRINTED = """
    SELECT lender, asset_class, figure,
        list(band ORDER BY pd_lower) FILTER (missing) AS bands, bool_and(missing) AS whole
    FROM (
        SELECT lender, asset_class, band, pd_lower,
            unnest(['ead', 'pd', 'lgd', 'rwa']) AS figure, unnest([ead, pd, lgd, rwa]) IS NULL AS missing
        FROM pool_bands
        WHERE coalesce(ead, 1) > 0
    )
    WHERE NOT (figure = 'pd' AND band = 'default')
    GROUP BY lender, asset_class, figure
    HAVING bands IS NOT NULL
    ORDER BY lender, asset_class, list_position(['ead', 'pd', 'lgd', 'rwa'], figure)
"""

_EMPTY_VIEWS = """
    SELECT lender, asset_class, view FROM pools
    WHERE ead = 0 AND (pd_limit IS NULL OR pd_limit = (SELECT pd_upper FROM bands WHERE band = '0.75-2.50'))
"""

_APPROACHES = """
    SELECT lender, asset_class, pools.approach, selected_share, settings.approach = 'airb' AS prefers_airb
    FROM pools, settings
    WHERE view = 'all' AND origin = 'bands'
    ORDER BY ALL
"""

_NESTED = """
    SELECT whole.lender, whole.asset_class, part.asset_class AS part_class
    FROM pool_tables AS part
    JOIN printed_tables USING (document, table_number)
    JOIN pool_tables AS whole ON (whole.document, whole.table_number) = (part.document, part_of)
    GROUP BY ALL
    ORDER BY ALL
"""

_IMPOSSIBLE_TOP_PART = """
    SELECT lender, asset_class, top.pd AS top_pd, performing.pd AS performing_pd
    FROM pools AS top
    JOIN pools AS performing USING (lender, asset_class)
    WHERE top.view = 'top' AND performing.view = 'performing' AND top.origin = 'published' AND top.pd > performing.pd
    ORDER BY ALL
"""

_REPEATED_FIGURES = """
    SELECT DISTINCT later.lender, later.asset_class, earlier.asset_class AS other_class
    FROM (FROM pools JOIN asset_classes USING (asset_class)) AS earlier
    JOIN (FROM pools JOIN asset_classes USING (asset_class)) AS later USING (lender, view, pd, lgd)
    WHERE view = 'performing' AND earlier.position < later.position
        AND abs(earlier.pool_rw_irb - later.pool_rw_irb) <= earlier.rw_rounding + later.rw_rounding
    ORDER BY ALL
"""


def pool_notes(connection: Connection) -> Iterator[PanelNote]:
    yield from _unprinted_figures(connection)
    for pool in select(connection, _EMPTY_VIEWS):
        yield about_portfolio("left_out", pool, f"left out of the view '{pool['view']}', where it has no exposure.")
    for pool in select(connection, _APPROACHES):
        if remark := _of_approach(pool):
            yield about_portfolio("warning", pool, remark)
    for pool in select(connection, _NESTED):
        part = ASSET_CLASS_NOUNS[pool["part_class"]]
        yield about_portfolio("warning", pool, f"the bank's table includes the {part}, which are also shown apart.")
    for pool in select(connection, _IMPOSSIBLE_TOP_PART):
        remark = f"the top part's PD of {pool['top_pd']:.2%} is above the performing pool's {pool['performing_pd']:.2%}"
        yield about_portfolio("warning", pool, f"{remark}, which cannot be. It is used as given.")
    for pool in select(connection, _REPEATED_FIGURES):
        other = ASSET_CLASS_NOUNS[pool["other_class"]]
        yield about_portfolio("warning", pool, f"the figures repeat those of its {other}. They are used as given.")
    yield from _overrides(connection)


def _of_approach(pool: dict[str, Any]) -> str | None:
    if not pool["prefers_airb"]:
        return None
    if pool["approach"] == "firb":
        return "there is no A-IRB table, so the F-IRB figures are used."
    if pool["approach"] is None and pool["asset_class"] not in RETAIL_ASSET_CLASSES:  # Retail has no F-IRB.
        return "its tables name no approach, so these may be F-IRB figures."
    if pool["selected_share"] is not None and pool["selected_share"] < MOST_OF_A_CLASS:
        return f"only the A-IRB tables are used, and they cover {pool['selected_share']:.0%} of the class's EAD."
    return None


def _unprinted_figures(connection: Connection) -> Iterator[PanelNote]:
    gaps: dict[tuple[str, str, str], list[str]] = {}
    for gap in select(connection, _UNPRINTED):
        bands = "" if gap["whole"] else f" in the {plural(len(gap['bands']), 'band')} {', '.join(gap['bands'])}"
        gaps.setdefault((gap["lender"], gap["asset_class"], bands), []).append(_FIGURES[gap["figure"]])
    for (lender, asset_class, bands), figures in gaps.items():
        needed = plural(len(figures), "it", "them")
        remark = (
            f"the bank prints no {' or '.join(figures)}{bands}, so it is left out of the results that need {needed}."
        )
        yield about_portfolio("left_out", {"lender": lender, "asset_class": asset_class}, remark)


def _overrides(connection: Connection) -> Iterator[PanelNote]:
    query = "SELECT *, (lender, asset_class) IN (SELECT lender, asset_class FROM pools) AS applies FROM overrides"
    wordings = {
        "sa_risk_weight": "a standardised risk weight of {:.1%}",
        "n": "an N of {:g}",
        "maturity": "a maturity of {:g} years",
    }
    for override in select(connection, query):
        values = " and ".join(text.format(override[name]) for name, text in wordings.items() if override[name])
        if override["applies"]:
            yield about_portfolio("override", override, f"the edition sets {values}. {override['reason']}")
        else:
            yield about_portfolio("warning", override, f"the edition sets {values}, but there is no such pool.")
