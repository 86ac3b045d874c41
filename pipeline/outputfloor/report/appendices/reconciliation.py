"""This report's averages beside those that the edition's source published."""

from dataclasses import replace

from outputfloor.report.chapter import Chapter
from outputfloor.report.figures import metric_format
from outputfloor.report.inputs.published_averages import Comparison, read_comparisons
from outputfloor.report.inputs.published_study import published_study
from outputfloor.report.study import Study
from outputfloor.scenarios import BASELINE
from outputfloor.study import METRICS
from outputfloor.typesetting.formats import COUNT, DECIMAL, Format
from outputfloor.typesetting.tables import Cell, Column, Table
from outputfloor.wording import sentence_case


def chapters(study: Study) -> list[Chapter]:
    if study.edition.published_file is None:
        return []
    names = [results.scenario.name for results in study.results]
    figures = study.figures(names.index(BASELINE) if BASELINE in names else 0)
    comparisons = read_comparisons(study.edition.published_file, figures)
    published = published_study()
    slips = [[slip["place"], slip["printed"], slip["here"]] for slip in published["slips"]]
    columns = [Column("Place", width=1.3), Column("As printed", width=5), Column("In this report", width=4.5)]
    context = {
        "compared_under": figures.scenario,
        "is_baseline": figures.scenario.name == BASELINE,
        "compared": len(comparisons),
        "agreeing": sum(comparison.agrees for comparison in comparisons),
        "citation": published["citation"],
        "table": _table(comparisons),
        "slips": Table("slips", f"Slips in {published['citation']}", columns, slips),
        "backed_out": study.panel.pools["source"].fillna("").str.contains("backed out").any(),
    }
    return [
        Chapter(
            "reconciliation",
            "Reconciliation to the published figures",
            "report/appendices/reconciliation.html",
            context,
        )
    ]


def _table(comparisons: list[Comparison]) -> Table:
    rows = []
    for metric in dict.fromkeys(comparison.metric for comparison in comparisons):
        own = [comparison for comparison in comparisons if comparison.metric == metric]
        worst = max(own, key=lambda comparison: comparison.gap)
        agreeing = Cell(sum(one.agrees for one in own), tone=None if all(one.agrees for one in own) else "bad")
        shown = metric_format(metric) or DECIMAL
        finer = replace(shown, decimals=shown.decimals + 1)
        as_published = shown if all(finer(one.published).rstrip("%×").endswith("0") for one in own) else finer
        figures = [
            Cell(worst.published, as_published),
            replace(worst.average[metric], format=finer),
            Cell(worst.tolerance, finer),
        ]
        rows.append(
            [
                sentence_case(METRICS[metric].meaning.replace("K_IRB", "K")),
                len(own),
                agreeing,
                worst.average.title,
                *figures,
            ]
        )
    group = "The largest difference"
    columns = [
        Column("Figure", width=7),
        Column("Values", COUNT, width=0.7),
        Column("Agree", COUNT, width=0.7),
        Column("Deal", group=group, width=2.4),
        *(Column(head, Format(), group, width=1.15) for head in ("Published", "Here", "Tolerance")),
    ]
    return Table("published-averages", "Published and recomputed averages", columns, rows)
