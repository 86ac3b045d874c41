"""The findings for each asset class, and the limits of the method."""

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.study import Study

_FEW_LENDERS = 3


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    classes = [
        {
            "loans": deals[0].loans,
            "effects": [findings.effect(deal) for deal in deals],
            "passes": findings.passes(deals),
        }
        for asset_class in figures.asset_classes
        for deals in [[figures.average(asset_class, view) for view in SECURITISED_VIEWS]]
    ]
    context = {
        "outlook": findings.outlook(figures.deals),
        "robustness": findings.robustness(figures),
        "classes": classes,
        "few": [
            deal.loans for deal in figures.deals if deal.view == "performing" and len(deal.members) <= _FEW_LENDERS
        ],
        "few_limit": _FEW_LENDERS,
    }
    return [Chapter("conclusions", "Conclusions and limits", "report/chapters/conclusions.html", context)]
