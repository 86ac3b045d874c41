"""A rebuild after one more report beside a cold build, and 300 documents beside 30.

python benchmarks/refresh.py [FOLDER]     FOLDER holds at least 31 real reports; without it they are generated
"""

import shutil
import sys
import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

from measuring import Cost, outputfloor

sys.path.append(str(Path(__file__).resolve().parents[1] / "tools"))
from fictional_reports.pdf import pdf_bytes
from fictional_reports.printed import printed_tables
from fictional_reports.sample import BANKS

LENDERS = 30


def generate(folder: Path, lenders: int, years: int) -> list[Path]:
    folder.mkdir()
    for lender in range(lenders):
        for year in range(2025, 2025 - years, -1):
            dates = date(year, 12, 31), date(year - 1, 12, 31)
            plan = replace(BANKS[lender % len(BANKS)].plan, seed=lender, bank=f"Fable Bank {lender}", dates=dates)
            (folder / f"fable{lender}-{dates[0]}.pdf").write_bytes(pdf_bytes(plan, printed_tables(plan)))
    return sorted(folder.iterdir())


def build(edition: Path, out: Path) -> Cost:
    return outputfloor("build", edition, "--out", out, "--no-pdf")


def one_more_report(documents: list[Path], scratch: Path) -> None:
    edition = scratch / "edition"
    edition.mkdir()
    for document in documents[:LENDERS]:
        shutil.copyfile(document, edition / document.name)
    build(edition, scratch / "warm")
    shutil.copyfile(documents[LENDERS], edition / documents[LENDERS].name)
    warm, cold = build(edition, scratch / "warm"), build(edition, scratch / "cold")
    print(f"31 documents: cold {cold.seconds:.1f} s, after adding one {warm.seconds:.1f} s")
    print(f"  rebuild / cold = {warm.seconds / cold.seconds:.2f}")


def ten_times_the_documents(scratch: Path) -> None:
    costs = []
    for years in (1, 10):
        generate(scratch / f"years-{years}", LENDERS, years)
        costs.append(cost := build(scratch / f"years-{years}", scratch / f"out-{years}"))
        print(f"{LENDERS * years} generated documents: {cost.seconds:.1f} s, {cost.peak_mb:.0f} MB")
    few, many = costs
    print(f"  time x {many.seconds / few.seconds:.1f}, memory x {many.peak_mb / few.peak_mb:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        reports = (
            sorted(Path(sys.argv[1]).glob("*.pdf")) if sys.argv[1:] else generate(scratch / "made", LENDERS + 1, 1)
        )
        one_more_report(reports, scratch)
        ten_times_the_documents(scratch)
