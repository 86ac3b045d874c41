"""What has changed since the edition's predecessor."""

from outputfloor.report.chapter import Chapter
from outputfloor.report.comparison import TEMPLATE, comparison
from outputfloor.report.study import Study

ORDER = 70


def chapters(study: Study) -> list[Chapter]:
    if study.changes is None:
        return []
    return [Chapter("changes", "What has changed since the last edition", TEMPLATE, comparison(study.changes))]
