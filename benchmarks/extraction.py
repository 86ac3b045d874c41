"""`outputfloor extract` beside PDFium's bare text pass and pdfplumber's `extract_text`, each as a whole process.

    python benchmarks/extraction.py [REPORT.pdf ...]

With no arguments it takes three reports from ../shared/corpus. The first is also read ten times over in one file, to
show how time and memory grow.
"""

import sys
import tempfile
from pathlib import Path

import pypdfium2
from measuring import Cost, outputfloor, run

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus" / "documents"
USUAL_REPORTS = ("hsbc-2021-12-31.pdf", "unicredit-2025-06-30.pdf", "uob-2025-12-31.pdf")
REPEATS = 3
LENGTHENING = 10

PDFIUM = """
import sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    page.get_textpage().get_text_range()
"""
PDFPLUMBER = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as document:
    for page in document.pages:
        page.extract_text()
        page.close()
"""


def extract(report: Path) -> Cost:
    return min((outputfloor("extract", report) for _ in range(REPEATS)), key=lambda cost: cost.cpu_seconds)


def compare(report: Path) -> None:
    ours = extract(report)
    floor = min(run(sys.executable, "-c", PDFIUM, report).cpu_seconds for _ in range(REPEATS))
    usual = run(sys.executable, "-c", PDFPLUMBER, report).cpu_seconds
    print(
        f"{report.name}: {ours.cpu_seconds:.2f} s, {ours.peak_mb:.0f} MB; "
        f"{ours.cpu_seconds / floor:.1f} times PDFium's text pass ({floor:.2f} s); "
        f"{usual / ours.cpu_seconds:.0f} times faster than pdfplumber ({usual:.1f} s)"
    )


def lengthen(report: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        long_report, source = pypdfium2.PdfDocument.new(), pypdfium2.PdfDocument(report)
        for _ in range(LENGTHENING):
            long_report.import_pages(source)
        long_report.save(path := Path(folder) / "long.pdf")
        usual, long = extract(report), outputfloor("extract", path)
    print(
        f"{report.name} {LENGTHENING} times over ({len(long_report):,} pages): {long.cpu_seconds:.1f} s, "
        f"{long.cpu_seconds / usual.cpu_seconds:.1f} times as long; {long.peak_mb:.0f} MB"
    )


def main() -> None:
    reports = [Path(name) for name in sys.argv[1:]] or [CORPUS / name for name in USUAL_REPORTS]
    if missing := [report for report in reports if not report.is_file()]:
        raise SystemExit(f"{missing[0]} was not found. Name the reports to time.")
    print("Times are CPU seconds.")
    for report in reports:
        compare(report)
    lengthen(reports[0])


if __name__ == "__main__":
    main()
