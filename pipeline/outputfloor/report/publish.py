"""A study into report.html, report.pdf, annex.xlsx and charts/."""

from pathlib import Path

from outputfloor.report.chapter import find_chapters
from outputfloor.report.outline import Outline
from outputfloor.report.pdf import write_pdf
from outputfloor.report.study import Study
from outputfloor.report.typesetter import Typesetter
from outputfloor.report.workbook import write_workbook


def write_report(study: Study, out: Path, pdf: bool) -> list[str]:
    """Returns messages for the user, such as that Pango is missing."""
    edition = study.edition
    typesetter = Typesetter(edition.branding, edition.fictional)
    shared = {"edition": edition, "commentary": lambda place: ""}
    chapters = []
    for chapter in find_chapters(study):
        entry = typesetter.outline.open_chapter(chapter.key, chapter.title, chapter.part)
        body = typesetter.render(f"report/chapters/{chapter.template}", {**shared, **chapter.context})
        chapters.append((entry, chapter.part, body))
    context = {**shared, "title": edition.title, "chapters": chapters, "trace_data": None}

    out.mkdir(parents=True, exist_ok=True)
    (out / "report.html").write_text(typesetter.page("report/report.html", context, False), "utf-8", newline="\n")
    write_workbook(out / "annex.xlsx", edition.title, typesetter.marks, typesetter.outline.tables, typesetter.palette)
    _write_charts(typesetter.outline, out / "charts")
    return write_pdf(typesetter.page("report/report.html", context, True), out / "report.pdf") if pdf else []


def _write_charts(outline: Outline, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for stale in folder.glob("figure-*.svg"):
        stale.unlink()
    for entry, chart, drawings in outline.charts:
        for place, drawing in enumerate(drawings, 1):
            panel = f"-{place}" if len(drawings) > 1 else ""
            (folder / f"figure-{entry.number}-{chart.key}{panel}.svg").write_text(drawing, "utf-8", newline="\n")
