"""Spoils a report in ways that an extractor must notice, and damages files in ways that it must survive."""

import io
import random
from collections.abc import Callable, Sequence
from itertools import pairwise

import pypdfium2

from fictional_reports.plan import Plan
from fictional_reports.printed import Figure, PrintedTable, decimals, number, scale
from outputfloor.cr6 import BANDS, SUBTOTAL

_PRIVATE_USE = 0xE000


def _largest_band(table: PrintedTable, column: str) -> dict[str, Figure]:
    return max(
        (cells for band, cells in table.rows.items() if band != SUBTOTAL), key=lambda cells: cells[column].value or 0
    )


def wrong_digit(plan: Plan, table: PrintedTable, dice: random.Random) -> None:
    """The first digit of the largest band's EAD or RWA, which the subtotal must then contradict."""
    column = dice.choice(("ead", "rwa"))
    figure = _largest_band(table, column)[column]
    first = int(figure.text[0])
    figure.text = f"{first + 4 if first < 5 else first - 4 or 8}{figure.text[1:]}"


def column_slipped_down(plan: Plan, table: PrintedTable, dice: random.Random) -> None:
    """Each band shows the figure of the band above. Sums still hold, but densities or PD ranges do not."""
    column = dice.choice(("pd", "ead", "rwa") if "density" in plan.columns else ("pd",))
    figures = [cells[column] for band, cells in table.rows.items() if band in BANDS]
    texts = [figure.text for figure in figures]
    for figure, text in zip(figures, [texts[-1], *texts[:-1]], strict=True):
        figure.text = text


def columns_slipped_across(plan: Plan, table: PrintedTable, dice: random.Random) -> None:
    """From the EAD on, the bands' figures stand one column too far left."""
    for band, cells in table.rows.items():
        if band != SUBTOTAL:
            for left, right in pairwise(plan.columns[plan.columns.index("ead") :]):
                cells[left].text, cells[right].text = cells[right].text, ""


def unmapped_glyph(plan: Plan, table: PrintedTable, dice: random.Random) -> None:
    """The page is right, but its font gives no character for one digit, of a figure that no sum would miss."""
    figure = _largest_band(table, "ead")[dice.choice(("lgd", "pd", "ead"))]
    position = dice.choice([position for position, character in enumerate(figure.text) if character.isdigit()])
    figure.disguise = figure.text[:position] + chr(_PRIVATE_USE + position) + figure.text[position + 1 :]


def dash_read_as_digits(plan: Plan, table: PrintedTable, dice: random.Random) -> None:
    """The page shows a dash for a band's RWA, which its font maps to a 9. The subtotal agrees with the page."""
    cells = min((table.rows[band] for band in table.rows if band in BANDS and not _is_split(plan, band)), key=_rwa)
    subtotal = table.rows[SUBTOTAL]["rwa"]
    subtotal.value = (subtotal.value or 0) - _rwa(cells)
    subtotal.text = number(plan, "rwa", round(subtotal.value / scale(plan, "rwa"), decimals(plan, "rwa")))
    cells["rwa"] = Figure("–", None, disguise="9")


def _is_split(plan: Plan, band: str) -> bool:
    return plan.bands != "eight" and (BANDS[band].parent is not None or any(b.parent == band for b in BANDS.values()))


def _rwa(cells: dict[str, Figure]) -> float:
    return cells["rwa"].value or 0


SPOILERS: dict[str, Callable[[Plan, PrintedTable, random.Random], None]] = {
    spoiler.__name__: spoiler
    for spoiler in (wrong_digit, column_slipped_down, columns_slipped_across, unmapped_glyph, dash_read_as_digits)
}


def spoil(plan: Plan, tables: Sequence[PrintedTable], how: str) -> PrintedTable:
    """Spoils the table with the most RWA, where rounding hides least. Its figures keep their true values."""
    table = max((table for table in tables if table.exposure_class != "total"), key=lambda table: table.subtotal["rwa"])
    SPOILERS[how](plan, table, plan.dice(how))
    return table


def scanned(data: bytes, page_number: int) -> bytes:
    """The PDF with one page replaced by a picture of itself."""
    document, picture, result = pypdfium2.PdfDocument(data), io.BytesIO(), io.BytesIO()
    document[page_number - 1].render(scale=1.5, grayscale=True).to_pil().save(picture, "PDF", resolution=108)
    document.del_page(page_number - 1)
    document.import_pages(pypdfium2.PdfDocument(picture.getvalue()), index=page_number - 1)
    document.save(result)
    return result.getvalue()


def damaged(data: bytes, dice: random.Random) -> bytes:
    """A copy cut short, or with a stretch zeroed, dropped or repeated, or with stray bytes changed."""
    start = dice.randrange(len(data))
    end = min(len(data), start + dice.choice((1, 20, 400, 5000)))
    scattered = bytearray(data)
    for _ in range(dice.choice((1, 10, 200))):
        scattered[dice.randrange(len(data))] = dice.randrange(256)
    return dice.choice((
        data[:start],
        data[:start] + bytes(end - start) + data[end:],
        data[:start] + data[end:],
        data[:end] + data[start:],
        bytes(scattered),
    ))  # fmt: skip
