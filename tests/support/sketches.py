"""Small CR6 tables with invented figures, sketched line by line and saved as a PDF or a workbook.

A line is a string, printed from the left margin, or a `Cells`.
"""

from typing import NamedTuple

from openpyxl import Workbook
from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

from outputfloor.cr6 import PARENT_BANDS

BAND_LABELS = (
    "0.00 to <0.15", "0.15 to <0.25", "0.25 to <0.50", "0.50 to <0.75",
    "0.75 to <2.50", "2.50 to <10.00", "10.00 to <100.00", "100.00 (Default)",
)  # fmt: skip
BOUNDS = [tuple(label.split(" to <")) for label in BAND_LABELS[:-1]]
HEADINGS = (
    "On-balance sheet exposures", "Off-balance-sheet exposures pre-CCF", "Average CCF (%)", "EAD post CCF and post CRM",
    "Average PD (%)", "Number of obligors", "Average LGD (%)", "Average maturity (years)", "RWA", "RWA density (%)",
    "Expected loss", "Provisions",
)  # fmt: skip
TITLE = "EU CR6 – IRB approach – Credit risk exposures by exposure class and PD range"
COVER = ["Imaginary Bank plc", "Pillar 3 Report", "31 December 2024"]

PDS = (0.06, 0.19, 0.38, 0.62, 1.41, 4.73, 21.35, 100.0)
_EADS = (5210, 3140, 4020, 1830, 2760, 1190, 310, 420)
_DENSITIES = (11, 23, 34, 47, 68, 103, 171, 52)


class Cells(NamedTuple):
    side: str = ""
    band: str = ""
    figures: tuple = ()


def header(corner="EUR million", headings=HEADINGS):
    return Cells(corner, "PD range", tuple(headings))


def eads(*sizes):
    """The EAD of each band, for a class of this size or for the sum of several."""
    return [sum(ead * size + 7 * size**2 * band for size in sizes) for band, ead in enumerate(_EADS)]


def bands(*sizes, side="", labels=BAND_LABELS):
    rows = zip(labels, _figures(sizes), strict=True)
    return [Cells(side if index == 0 else "", label, _printed(row)) for index, (label, row) in enumerate(rows)]


def subtotal(*sizes, label="Subtotal"):
    columns = list(zip(*_figures(sizes), strict=True))
    row = [sum(column) for column in columns]
    for index in (2, 4, 6, 7, 9):
        row[index] = sum(rate * ead for rate, ead in zip(columns[index], columns[3], strict=True)) / row[3]
    return Cells(label, "", _printed(row))


def table(*sizes, side="", labels=BAND_LABELS, total="Subtotal"):
    return [*bands(*sizes, side=side, labels=labels), subtotal(*sizes, label=total)]


def with_figure(row, index, text):
    return row._replace(figures=(*row.figures[:index], text, *row.figures[index + 1 :]))


def band_eads(found):
    return [round(found.row(band).value("ead") / found.multiplier) for band in PARENT_BANDS]


def _figures(sizes):
    for band, (ead, pd, density) in enumerate(zip(eads(*sizes), PDS, _DENSITIES, strict=True)):
        lgd, loss = 31.5 + band, round(ead * pd * (31.5 + band) / 1e4)
        on_balance, off_balance = round(ead * 0.8), round(ead * 0.5)
        yield (
            on_balance,
            off_balance,
            40,
            ead,
            pd,
            ead // 3,
            lgd,
            2.5,
            round(ead * density / 100),
            density,
            loss,
            loss + 1,
        )


def _printed(row):
    decimals = (0, 0, 0, 0, 2, 0, 1, 1, 0, 1, 0, 0)
    return tuple(f"{value:,.{places}f}" for value, places in zip(row, decimals, strict=True))


def save(path, *pages):
    (_save_pdf if path.suffix == ".pdf" else _save_workbook)(path, pages)
    return path


def _save_pdf(path, pages):
    widest = max((len(line.figures) for page in pages for line in page if isinstance(line, Cells)), default=0)
    canvas = Canvas(str(path), pagesize=(260 + 50 * max(widest, 12), 1000))
    for page in pages:
        canvas.setFont("Helvetica", 7)
        y = 880
        for line in page:
            y -= _draw(canvas, Cells(line) if isinstance(line, str) else line, y)
        canvas.showPage()
    canvas.save()


def _draw(canvas, line, y):
    canvas.drawString(30, y, line.side)
    canvas.drawString(170, y, line.band)
    columns = [simpleSplit(text, "Helvetica", 7, 44) for text in line.figures]
    for column, texts in enumerate(columns):
        for index, text in enumerate(texts):
            canvas.drawRightString(290 + 50 * column, y - 8 * index, text)
    return 4 + 8 * max([1, *map(len, columns)])


def _save_workbook(path, pages):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for page in pages:
        sheet = workbook.create_sheet()
        for line in page:
            sheet.append([line] if isinstance(line, str) else [line.side, line.band, *line.figures])
    workbook.save(path)
