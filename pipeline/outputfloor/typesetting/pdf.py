"""HTML into PDF, fetching nothing."""

import contextlib
import io
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

_NO_PANGO = (
    "{name} was not written, because the Pango library is missing. Install it with "
    "'apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0' (Debian, Ubuntu), 'dnf install pango' "
    "(Fedora), 'brew install pango' (macOS) or 'pacman -S mingw-w64-x86_64-pango' (Windows, with MSYS2)."
)


def write_pdf(html: str, target: Path, front: Callable[[Mapping[str, int]], str] | None = None) -> list[str]:
    """Returns messages for the user: one, with nothing written, where the system lacks Pango.

    `front` is given the page of each anchor, and returns the opening pages again with those numbers filled in. CSS
    can fill them in too, but only by laying the whole document out three times.
    """
    try:
        # Without Pango, WeasyPrint prints its own advice to stdout before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except OSError:
        return [_NO_PANGO.format(name=target.name)]
    from weasyprint.text.fonts import FontConfiguration

    # A page embeds all that it needs, so any other address, say inside an SVG logo, is refused.
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    fonts = FontConfiguration()

    def lay_out(page: str) -> Any:
        return weasyprint.HTML(string=_without_trailing_spaces(page), url_fetcher=fetcher).render(font_config=fonts)

    document = lay_out(html)
    if front:
        numbers = {anchor: number for number, page in enumerate(document.pages, 1) for anchor in page.anchors}
        opening = lay_out(front(numbers)).pages
        document.pages[: len(opening)] = opening
    target.write_bytes(document.write_pdf())
    return []


def _without_trailing_spaces(html: str) -> str:
    """WeasyPrint breaks a run of text after its first word if only the run's last space overflows the line.

    So no run ends in a space: it moves inside the element that follows. The figures' spans, idle on paper, go.
    """
    html = re.sub(r"<span data-figure[^>]*>([^<]*)</span>", r"\1", html)
    html = re.sub(r"(?<=[^\s>])[ \n]+(<(?:a|b|i|em|strong)\b[^>]*>)", r"\1 ", html)
    return re.sub(r"(?<=\S)[ \n]+(?=</(?:p|li)>)", "", html)
