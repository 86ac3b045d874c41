"""`outputfloor tranches` on a million rows, in time and peak memory, beside merely copying the file with `csv`."""

import csv
import tempfile
import time
from pathlib import Path

import measuring
import numpy as np

ROWS = 1_000_000
BATCH = 50_000
HEADER = "name,approach,attachment,detachment,senior,stc,k,w,pool,lgd,n,maturity,rating"
RATINGS = ["AAA", "Aa2 (sf)", "A-", "BBBsf", "Ba1", "P-1"]


def write_tranches(path: Path, separator: str, decimal_mark: str, in_percent: bool) -> None:
    """Nearly every number differs, so that nothing is gained by remembering those already read."""
    random = np.random.default_rng(1)

    def rates(values: np.ndarray) -> list[str]:
        return [f"{100 * value:.4f}%" if in_percent else f"{value:.6f}" for value in values.tolist()]

    with path.open("w", encoding="utf-8") as file:
        print(HEADER.replace(",", separator), file=file)
        for start in range(0, ROWS, BATCH):
            lowest, highest = [0, 0.01, 0.01, 0, 0.1], [0.3, 0.7, 0.15, 0.1, 0.6]
            attachment, thickness, k, w, lgd = random.uniform(lowest, highest, (BATCH, 5)).T
            columns = [
                [f"T{number}" for number in range(start, start + BATCH)],
                random.choice(["sec-irba", "sec-sa", "sec-erba"], BATCH).tolist(),
                *map(rates, (attachment, attachment + thickness)),
                *random.choice(["yes", "no"], (2, BATCH)).tolist(),
                *map(rates, (k, w)),
                random.choice(["wholesale", "retail"], BATCH).tolist(),
                rates(lgd),
                [str(n) for n in random.integers(5, 5000, BATCH).tolist()],
                [f"{years:.2f}" for years in random.uniform(1, 7, BATCH).tolist()],
                random.choice(RATINGS, BATCH).tolist(),
            ]
            file.writelines(separator.join(row).replace(".", decimal_mark) + "\n" for row in zip(*columns, strict=True))


def copy_seconds(source: Path, target: Path, separator: str) -> float:
    start = time.process_time()
    with source.open(encoding="utf-8", newline="") as given, target.open("w", encoding="utf-8", newline="") as copy:
        csv.writer(copy).writerows(csv.reader(given, delimiter=separator))
    return time.process_time() - start


def main() -> None:
    styles = {"fractions": (",", ".", False), "semicolons, decimal commas and percent signs": (";", ",", True)}
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "tranches.csv"), Path(folder, "copy.csv")
        for name, style in styles.items():
            write_tranches(source, *style)
            baseline = copy_seconds(source, target, style[0])
            seconds, _, megabytes = measuring.outputfloor("tranches", source)
            print(
                f"{ROWS:,} rows, {name}: {seconds:.1f} s and {megabytes:.0f} MB in each of two processes; "
                f"{seconds / baseline:.1f} times the {baseline:.1f} s of a plain copy"
            )


if __name__ == "__main__":
    main()
