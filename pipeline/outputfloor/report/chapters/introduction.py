"""The question, and the terms in which the report answers it."""

from outputfloor.portfolios import ASSET_CLASS_NOUNS
from outputfloor.report.chapter import Chapter
from outputfloor.report.inputs.published_study import published_study
from outputfloor.report.study import Study


def chapters(study: Study) -> list[Chapter]:
    asset_classes = study.figures().asset_classes
    context = {
        "asset_classes": asset_classes,
        "loans": [ASSET_CLASS_NOUNS[asset_class] for asset_class in asset_classes],
        "published": published_study(),
    }
    return [Chapter("introduction", "Introduction", "report/chapters/introduction.html", context)]
