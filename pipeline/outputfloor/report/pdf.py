"""HTML into PDF, fetching nothing."""

import contextlib
import io
from pathlib import Path

_NO_PANGO = (
    "{name} was not written, because the Pango library is missing. Install it with "
    "'apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0' (Debian, Ubuntu), 'dnf install pango' "
    "(Fedora), 'brew install pango' (macOS) or 'pacman -S mingw-w64-x86_64-pango' (Windows, with MSYS2)."
)


def write_pdf(html: str, target: Path) -> list[str]:
    """Returns messages for the user: one, with nothing written, where the system lacks Pango."""
    try:
        # Without Pango, WeasyPrint prints its own advice to stdout before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except OSError:
        return [_NO_PANGO.format(name=target.name)]
    from weasyprint.text.fonts import FontConfiguration

    # A page embeds all that it needs, so any other address, say inside an SVG logo, is refused.
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    target.write_bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(font_config=FontConfiguration()))
    return []
