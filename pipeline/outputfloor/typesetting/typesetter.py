"""Templates into HTML: what a template may call, and the page around it."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from outputfloor import wording
from outputfloor.bundled_files import TEMPLATES
from outputfloor.edition.model import Branding
from outputfloor.typesetting import formats
from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.charts.svg import draw_chart
from outputfloor.typesetting.embedded import font_faces, logo_address
from outputfloor.typesetting.outline import Outline
from outputfloor.typesetting.palette import Palette
from outputfloor.typesetting.tables import Table
from outputfloor.typesetting.tables.html import table_html
from outputfloor.typesetting.tables.layout import lay_out

_FILTERS = {
    "percent": formats.PERCENT,
    "whole_percent": formats.WHOLE_PERCENT,
    "fine_percent": formats.FINE_PERCENT,
    "short_percent": formats.short_percent,
    "multiple": formats.MULTIPLE,
    "amount": formats.AMOUNT,
    "plural": wording.plural,
    "count": wording.count,
    "share_of": wording.share_of,
    "agree": wording.agree,
    "listing": wording.listing,
    "direction": wording.direction,
    "sentence_case": wording.sentence_case,
    "long_date": wording.long_date,
}


@cache
def templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        auto_reload=False,
        extensions=["jinja2.ext.do"],
    )
    environment.filters.update(_FILTERS)
    environment.globals["math"] = environment.get_template("typesetting/math.html").module
    return environment


class Typesetter:
    """Renders the parts of one document, numbering what they show in its `outline`."""

    def __init__(self, branding: Branding, fictional: bool = False, rule_labels: Sequence[str] = ()) -> None:
        self.palette = Palette.of(branding)
        self.outline = Outline()
        self.marks = ["Draft"] * branding.draft + ["Fictional banks: for illustration only"] * fictional
        if rule_labels:
            self.marks.append(f"{wording.sentence_case(wording.listing(rule_labels))} rules")
        self._branding = branding
        self._parts: Any = templates().get_template("typesetting/parts.html").module

    def render(self, template: str, context: Mapping[str, Any]) -> Markup:
        """The template's HTML, its references still to be resolved."""
        calls = {"show": self._show, "section": self._section, "ref": self.outline.refer, "in_annex": self._in_annex}
        return Markup(templates().get_template(template).render({**calls, **context}))

    def page(self, template: str, context: Mapping[str, Any], for_print: bool) -> str:
        """A whole page, which holds its own styles, fonts and logo."""
        frame = {
            "branding": self._branding,
            "logo": logo_address(self._branding),
            "palette": self.palette,
            "fonts": font_faces(),
            "marks": self.marks,
            "outline": self.outline,
            "for_print": for_print,
        }
        return wording.printable(self.outline.resolve(self.render(template, {**frame, **context})))

    def commentary(self, html: Markup) -> Markup:
        return self._parts.commentary(html, self._branding.organisation) if html else Markup()

    def _section(self, title: str, key: str | None = None) -> Markup:
        return self._parts.section(self.outline.add_section(title, key))

    def _in_annex(self, table: Table) -> str:
        """Puts a table in the workbook alone, and gives its label."""
        return self.outline.add_table(table).label

    def _show(self, shown: Table | Chart | None) -> Markup:
        if shown is None:
            return Markup()
        if isinstance(shown, Table):
            entry, layout = self.outline.add_table(shown), lay_out(shown)
            running_head = self._parts.running_head(entry, shown) if layout.long else Markup()
            return self._parts.table(entry, shown, layout, table_html(shown, layout.widths, running_head))
        drawings = draw_chart(shown, self.palette)
        return self._parts.chart(self.outline.add_chart(shown, drawings), shown, map(Markup, drawings))
