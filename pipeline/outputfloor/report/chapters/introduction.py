"""The question, and the terms in which the report answers it."""

from outputfloor.report.chapter import Chapter
from outputfloor.report.names import CLASS_NOUNS
from outputfloor.report.published_study import published_study
from outputfloor.report.study import Study

ORDER = 10


def chapters(study: Study) -> list[Chapter]:
    asset_classes = study.figures().asset_classes
    context = {
        "asset_classes": asset_classes,
        "loans": [CLASS_NOUNS[asset_class] for asset_class in asset_classes],
        "published": published_study(),
    }
    return [Chapter("introduction", "Introduction", "introduction.html", context)]
