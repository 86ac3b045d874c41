"""A short document in the report's style, with no cover and no chapters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from outputfloor.edition.model import Branding
from outputfloor.typesetting.pdf import write_pdf
from outputfloor.typesetting.typesetter import Typesetter


@dataclass(frozen=True)
class Note:
    """`template` is a path under templates/, and may call all that a chapter's may."""

    title: str
    template: str
    context: Mapping[str, Any] = field(default_factory=dict)
    subtitle: str | None = None
    branding: Branding = field(default_factory=Branding)
    fictional: bool = False


def write_note(note: Note, html: Path | None = None, pdf: Path | None = None) -> list[str]:
    """Writes the files asked for, and returns messages for the user."""
    typesetter = Typesetter(note.branding, note.fictional)
    body = typesetter.render(note.template, {"commentary": lambda place: "", **note.context})
    context = {"title": note.title, "subtitle": note.subtitle, "body": body}
    if html:
        html.write_text(typesetter.page("typesetting/note.html", context, for_print=False), "utf-8", newline="\n")
    return write_pdf(typesetter.page("typesetting/note.html", context, for_print=True), pdf) if pdf else []
