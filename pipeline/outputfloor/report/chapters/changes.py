"""What has changed since the edition's predecessor."""

from outputfloor.edition.names import name_key
from outputfloor.refresh.changes import VERDICTS, Changes
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.changes import causes_chart, change_tables, year_names
from outputfloor.report.findings.changes import cautions, largest_change, turned
from outputfloor.report.study import Study


def chapters(study: Study) -> list[Chapter]:
    return [chapter_of(study.changes)] if study.changes else []


def chapter_of(changes: Changes) -> Chapter:
    before, after = (
        {name_key(name): name for name in side.portfolios["lender"]} for side in (changes.old, changes.new)
    )
    verdicts = [move for move in changes.moves if move.metric in VERDICTS]
    context = {
        "old": changes.old,
        "new": changes.new,
        "dates": [sorted(side.panel.pools["reference_date"].dropna().unique()) for side in (changes.old, changes.new)],
        "turned": turned(changes),
        "schedules_differ": year_names(changes.old.scenario) != year_names(changes.new.scenario),
        "joined": [name for key, name in after.items() if key not in before],
        "left": [name for key, name in before.items() if key not in after],
        "switch_years": len(changes.moves) - len(verdicts),
        "verdicts": len(verdicts),
        "largest": largest_change(changes.headlines),
        "cautions": cautions(changes),
        "chart": causes_chart(changes.headlines),
        "tables": change_tables(changes),
    }
    return Chapter("changes", "What has changed since the last edition", "report/chapters/changes.html", context)
