"""What a report costs: study-2022 with and without its PDF, and the same with ten times the lenders.

python benchmarks/report.py [--no-pdf]
"""

import csv
import shutil
import sys
import tempfile
from pathlib import Path

from measuring import Cost, outputfloor, run

from outputfloor.bundled_files import DATA

COPIES = 10


def enlarged(folder: Path) -> Path:
    """study-2022's pools, each under ten names."""
    shipped = DATA / "editions" / "study-2022"
    rows = list(csv.DictReader((shipped / "pools.csv").read_text(encoding="utf-8").splitlines()))
    folder.mkdir()
    with (folder / "pools.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | {"lender": f"{row['lender']} {copy}"} for copy in range(COPIES) for row in rows)
    head, *lenders = (shipped / "edition.toml").read_text(encoding="utf-8").split("[[lenders]]")
    copies = (lender.replace('"\n', f' {copy}"\n', 1) for copy in range(COPIES) for lender in lenders)
    (folder / "edition.toml").write_text("[[lenders]]".join([head, *copies]), encoding="utf-8")
    shutil.copy(shipped / "published_averages.csv", folder)
    return folder


def show(name: str, cost: Cost, baseline: Cost, baseline_name: str) -> None:
    print(
        f"{name:<34}{cost.seconds:7.1f} s{cost.cpu_seconds:7.1f} s CPU{cost.peak_mb:7.0f} MB"
        f"{cost.cpu_seconds / baseline.cpu_seconds:7.1f} × {baseline_name}",
        flush=True,
    )


def main() -> None:
    imports = run(sys.executable, "-c", "import dagster, duckdb, matplotlib.figure, pandas")
    show("Importing the libraries", imports, imports, "the imports")
    variants = {"without the PDF": ["--no-pdf"]} | ({} if "--no-pdf" in sys.argv else {"with the PDF": []})
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        larger = enlarged(folder / "larger")
        for variant, flags in variants.items():
            small = outputfloor("build", "study-2022", "--out", folder / f"small {variant}", *flags)
            show(f"study-2022 {variant}", small, imports, "the imports")
            large = outputfloor("build", larger, "--out", folder / f"large {variant}", *flags)
            show(f"{COPIES} × lenders {variant}", large, small, f"study-2022 (linear is at most {COPIES})")


if __name__ == "__main__":
    main()
