"""Small editions of typed CSV documents, which are quick to read."""

import csv
import signal

from outputfloor.builds import steps
from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest
from outputfloor.extract.export import CSV_COLUMNS, csv_rows
from outputfloor.files.csv_output import write_csv
from outputfloor.refresh.snapshot import Snapshot


def heed_ctrl_c():
    """For a child process, which would inherit an ignored SIGINT from tests run in the background."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def write_document(path, *tables):
    """The tables come from `support.panels.table`."""
    for number, table in enumerate(tables, start=1):
        table.number = number
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        write_csv(file, CSV_COLUMNS, [row for table in tables for row in csv_rows(table)])
    return path


def read_csv(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def contents(folder, pattern="**/*"):
    """Every visible file's bytes."""
    files = {path.relative_to(folder).as_posix(): path for path in folder.glob(pattern) if path.is_file()}
    return {name: path.read_bytes() for name, path in files.items() if not name.startswith(".")}


def snapshot_of(edition, out, progress=None, **options):
    """A build up to its results, without the report."""
    request, progress = BuildRequest(edition, out, **options), progress or Progress()
    inputs = steps.list_documents(request, progress)
    steps.load_tables(request, progress)
    panel = steps.aggregate_pools(request, progress)
    main = steps.compute_results(request, progress)[0]
    return Snapshot(inputs.edition.title, False, panel, main.scenario, main.portfolios, main.averages)
