"""The order of the report. Each module has a function `chapters(study)`, which may return none."""

from collections.abc import Iterator
from types import ModuleType

from outputfloor.report.appendices import (
    formulas,
    lenders,
    market,
    reconciliation,
    risk_model,
    rule_values,
    solvency,
    sources,
)
from outputfloor.report.chapter import Chapter
from outputfloor.report.chapters import (
    across_lenders,
    asset_classes,
    break_even,
    capital,
    changes,
    conclusions,
    introduction,
    method,
    scenario_comparison,
    sensitivity,
    srt,
    summary,
    trend,
)
from outputfloor.report.study import Study
from outputfloor.typesetting.outline import Part

_MODULES: dict[Part, tuple[ModuleType, ...]] = {
    "front": (summary,),
    "body": (
        introduction,
        method,
        capital,
        srt,
        across_lenders,
        asset_classes,
        scenario_comparison,
        break_even,
        sensitivity,
        changes,
        trend,
        conclusions,
    ),
    "appendix": (formulas, lenders, market, risk_model, solvency, reconciliation, rule_values, sources),
}
FOREWORD = Chapter("foreword", "Foreword", "report/chapters/foreword.html")


def contents(study: Study, with_foreword: bool) -> Iterator[tuple[Part, Chapter]]:
    if with_foreword:
        yield "front", FOREWORD
    for part, modules in _MODULES.items():
        yield from ((part, chapter) for module in modules for chapter in module.chapters(study))
