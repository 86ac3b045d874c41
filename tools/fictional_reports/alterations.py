"""Changes to pages that are already laid out, for plans without rotation. Random plans do not draw them."""

from collections.abc import Callable, Sequence

from fictional_reports import marks
from fictional_reports.marks import MARGIN, Page, Text
from fictional_reports.plan import Plan
from fictional_reports.wording import Wording

_COLUMN_WIDTH = 150.0


def _with_tables(pages: Sequence[Page]) -> list[Page]:
    return [page for page in pages if any(text.figure for text in page.texts)]


def _widen(page: Page, by: float, shift: bool) -> None:
    page.size = (page.size[0] + by, page.size[1])
    for mark in (*page.texts, *page.shapes) if shift else ():
        mark.x += by


def _commentary(plan: Plan, x: float) -> list[Text]:
    """Prose that names another class, date and unit than the table beside it."""
    words = Wording(plan)
    remark = f"{words['prose']} {words.exposure_class('institution')}: 3 USD billion, {plan.dates[0].year - 1}. "
    lines = marks.wrap(plan.font, remark * 3, 8, _COLUMN_WIDTH - 15)
    return [Text(x, 110 + 10.3 * index, line, 8) for index, line in enumerate(lines)]


def commentary_left(plan: Plan, pages: list[Page]) -> None:
    for page in _with_tables(pages):
        _widen(page, _COLUMN_WIDTH, shift=True)
        page.texts += _commentary(plan, MARGIN)


def commentary_right(plan: Plan, pages: list[Page]) -> None:
    for page in _with_tables(pages):
        page.texts += _commentary(plan, page.size[0] - 25)
        _widen(page, _COLUMN_WIDTH, shift=False)


def spread(plan: Plan, pages: list[Page]) -> None:
    """Two pages on each sheet."""
    tabled = _with_tables(pages)
    for left, right in zip(tabled[::2], tabled[1::2], strict=False):
        _widen(right, left.size[0], shift=True)
        right.texts += left.texts
        right.shapes += left.shapes
        pages.remove(left)


def figures_below_labels(plan: Plan, pages: list[Page]) -> None:
    for page in pages:
        for text in page.texts:
            text.y += 2.6 * bool(text.figure)


ALTERATIONS: dict[str, Callable[[Plan, list[Page]], None]] = {
    alter.__name__: alter for alter in (commentary_left, commentary_right, spread, figures_below_labels)
}
