"""The charts of averages that more than one chapter draws."""

from collections.abc import Mapping, Sequence

from outputfloor.report.figures import Portfolio
from outputfloor.report.findings import effect, partly_modelled
from outputfloor.report.names import CLASS_TITLES
from outputfloor.typesetting.charts import Bars, Lines, Series, Spread, Step, Strip, Waterfall
from outputfloor.typesetting.formats import MULTIPLE, WHOLE_PERCENT, Format
from outputfloor.wording import listing

# The name of each component of the capital multiplier, and its place in the palette.
COMPONENTS = {"Pool capital": 0, "Expected loss": 3, "Medium seniority": 1, "Senior": 2}


def components(deal: Portfolio, approach: str) -> list[float]:
    """The four components under "irb", "sa", or "at_k": IRB with the senior attached no lower than K."""
    expected_loss = 0.0 if approach == "sa" else deal.number("irb_el_component")
    return [
        1.0,
        expected_loss,
        deal.number(f"{approach}_medium_component"),
        deal.number(f"{approach}_senior_component"),
    ]


def waterfall(title: str, values: Sequence[float], reach: float = 0.0, height: float | None = None) -> Waterfall:
    steps = [Step(name, value, colour) for (name, colour), value in zip(COMPONENTS.items(), values, strict=True)]
    return Waterfall(title=title, steps=steps, reach=reach, height=height)


def like_for_like(deals: Sequence[Portfolio], drawn: str) -> str:
    """A note on any pools that are drawn for fewer lenders than their tables have, so as to match their tranches."""
    partial = listing(partly_modelled(deal for deal in deals if deal.has("securitisation_ratio")))
    return f"For {partial}, {drawn} leave out the lenders whose deals cannot be modelled." if partial else ""


def rise_bars(title: str, deals: Sequence[Portfolio], reach: float) -> Bars:
    effects = [effect(deal) for deal in deals]
    return Bars(
        title=title,
        format=WHOLE_PERCENT,
        height=116,
        categories=[CLASS_TITLES[deal.asset_class] for deal in deals],
        series=[
            Series("Loans held", [one.pool_rise.value for one in effects]),
            Series("Loans securitised", [one.securitisation_rise.value for one in effects]),
        ],
        reach=reach,
    )


def ratio_lines(title: str, deal: Portfolio) -> Lines:
    figures = deal.figures
    return Lines(
        title=title,
        format=MULTIPLE,
        height=128,
        x=[figures.year_title(year) for year in figures.scenario.years],
        series=[
            Series("Pool", deal.path("securitised_pool_ratio" if deal.has("securitisation_ratio") else "pool_ratio")),
            Series("Tranches", deal.path("securitisation_ratio")),
        ],
        reference=1,
        from_zero=False,
    )


def lender_spreads(deals: Sequence[Portfolio], metrics: Mapping[str, str], shown: Format, line: float) -> list[Spread]:
    """A panel under each title in `metrics`, all on one scale, with a dotted `line`."""
    strips = {
        title: [Strip(deal.title, [one.number(metric) for one in deal.members], deal.number(metric)) for deal in deals]
        for title, metric in metrics.items()
    }
    reach = max((value for own in strips.values() for strip in own for value in strip.known), default=0)
    return [Spread(title=title, format=shown, strips=own, reference=line, reach=reach) for title, own in strips.items()]
