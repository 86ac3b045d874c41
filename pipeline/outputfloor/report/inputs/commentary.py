"""The publisher's own words: commentary/<place>.md, in Markdown, which may quote results by name."""

import re
from collections.abc import Callable
from pathlib import Path

from markdown_it import MarkdownIt
from markupsafe import Markup

from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.text import read_text
from outputfloor.typesetting.tables import Cell

_QUOTATION = re.compile(r"\{\{(.*?)\}\}|\{\{", re.DOTALL)
# A private-use character holds each quotation's place while the Markdown is read. None is filled in inside a tag.
_HELD = re.compile("\ue000(\\d+)\ue000(?![^<]*>)")


class Commentary:
    """`quote` turns a figure's name into its cell, and raises InputError for a name that it does not know."""

    def __init__(self, folder: Path, quote: Callable[[str], Cell]) -> None:
        files = [path for path in sorted(folder.glob("*")) if not path.name.casefold().startswith((".", "readme"))]
        self._files = {path.stem.casefold(): path for path in files if path.suffix.casefold() == ".md"}
        self._others = [path for path in files if path not in self._files.values()]
        self._quote = quote
        self._places: set[str] = set()

    def at(self, place: str) -> Markup:
        """The commentary for a place as HTML, the first time that it is asked for."""
        wanted = place in self._files and place not in self._places
        self._places.add(place)
        return self._render(self._files[place]) if wanted else Markup()

    def has(self, place: str) -> bool:
        return place in self._files

    def unused(self) -> list[str]:
        """A message for each file that names no place of this report."""
        not_markdown = [f"{path} was left out, because its name does not end in .md." for path in self._others]
        return not_markdown + [
            f"{path} was left out, because this report has no place called '{place}'. "
            + did_you_mean(place, sorted(self._places))
            for place, path in self._files.items()
            if place not in self._places
        ]

    def _render(self, path: Path) -> Markup:
        text = read_text(path).replace("\ue000", "")
        cells: list[Cell] = []

        def hold(found: re.Match[str]) -> str:
            line = text.count("\n", 0, found.start()) + 1
            if found[1] is None:
                raise InputError("'{{' is never closed with '}}'.", path, f"line {line}")
            try:
                cells.append(self._quote(" ".join(found[1].split())))
            except InputError as error:
                raise InputError(error.cause, path, f"line {line}") from error
            return f"\ue000{len(cells) - 1}\ue000"

        html = _markdown(_QUOTATION.sub(hold, text))
        return Markup(_HELD.sub(lambda held: cells[int(held[1])].__html__(), html).strip())


def _markdown(text: str) -> str:
    """Without raw HTML or images, so that the page fetches nothing; headings rank below the report's sections."""
    reader = MarkdownIt("commonmark", {"html": False, "typographer": True}).enable(["smartquotes"]).disable("image")
    tokens = reader.parse(text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = "h3" if token.tag in ("h1", "h2") else "h4"
    return reader.renderer.render(tokens, reader.options, {})
