"""A study into report.html, report.pdf, annex.xlsx and charts/."""

import contextlib
import gc
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from outputfloor import build_files
from outputfloor.lineage import figures_in, page_data
from outputfloor.report.chapter import Chapter, shared_context
from outputfloor.report.contents import FOREWORD, contents
from outputfloor.report.inputs.commentary import Commentary
from outputfloor.report.inputs.quotations import quote
from outputfloor.report.study import Study
from outputfloor.typesetting.charts.svg import stand_alone
from outputfloor.typesetting.outline import Entry, Part
from outputfloor.typesetting.pdf import write_pdf
from outputfloor.typesetting.typesetter import Typesetter
from outputfloor.typesetting.workbook import write_workbook


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A report makes millions of objects, and most stay in use, so searching them for cycles only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_garbage_collection()
def write_report(study: Study, out: Path, pdf: bool) -> list[str]:
    """Returns messages for the user, such as that Pango is missing."""
    edition, scenario = study.edition, study.figures().scenario
    typesetter = Typesetter(edition.branding, edition.fictional, scenario.labels)
    commentary = Commentary(edition.commentary_folder, partial(quote, study))
    shared = shared_context(study) | {
        "commentary": lambda place: typesetter.commentary(commentary.at(place)),
        "has_commentary": commentary.has,
    }
    parts = contents(study, with_foreword=commentary.has(FOREWORD.key))
    chapters = [_set_chapter(typesetter, part, chapter, shared) for part, chapter in parts]
    context = shared | {"title": edition.title, "chapters": chapters, "steps": _cover_steps(study)}

    out.mkdir(parents=True, exist_ok=True)
    traces = _trace_data(study, "".join(body for _, _, body in chapters))
    page = typesetter.page("report/report.html", context | {"trace_data": traces}, for_print=False)
    (out / build_files.REPORT_HTML).write_text(page, "utf-8", newline="\n")
    write_workbook(
        out / build_files.ANNEX, edition.title, typesetter.marks, typesetter.outline.tables, typesetter.palette
    )
    _write_charts(typesetter, out / "charts")
    messages = commentary.unused()
    return messages + (_write_pdf(typesetter, context, out / build_files.REPORT_PDF) if pdf else [])


def _write_pdf(typesetter: Typesetter, context: dict[str, Any], target: Path) -> list[str]:
    def printed(**more: Any) -> str:
        return typesetter.page("report/report.html", context | more, for_print=True)

    gc.collect()  # Frees what the charts left, before the layout takes its much larger share.
    return write_pdf(printed(pages={}), target, front=lambda pages: printed(pages=pages, chapters=[]))


def _set_chapter(
    typesetter: Typesetter, part: Part, chapter: Chapter, shared: dict[str, Any]
) -> tuple[Entry, Part, Markup]:
    entry = typesetter.outline.open_chapter(chapter.key, chapter.title, part)
    body = typesetter.render(chapter.template, {**shared, **chapter.context})
    return entry, part, body + shared["commentary"](chapter.key)


def _cover_steps(study: Study) -> list[float]:
    """The years up to the final floor, as heights from 0 to 1."""
    years = study.figures().scenario.headline_year
    return [round(year / years, 3) for year in range(1, years + 1)]


def _trace_data(study: Study, markup: str) -> str | None:
    return page_data(study.warehouse.parent, figures_in(markup)) if study.warehouse else None


def _write_charts(typesetter: Typesetter, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for stale in folder.glob("figure-*.svg"):
        stale.unlink()
    for entry, chart, drawings in typesetter.outline.charts:
        for place, drawing in enumerate(drawings, 1):
            name = f"figure-{entry.number}-{chart.key}{f'-{place}' * (len(drawings) > 1)}.svg"
            svg = stand_alone(drawing, " · ".join(typesetter.marks), typesetter.palette)
            (folder / name).write_text(svg, "utf-8", newline="\n")
