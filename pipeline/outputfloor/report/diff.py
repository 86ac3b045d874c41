"""The chapter of changes on its own, as `outputfloor diff` gives it."""

from pathlib import Path

from outputfloor.files.csv_output import write_csv
from outputfloor.refresh.changes import Changes
from outputfloor.report.chapters.changes import chapter_of
from outputfloor.typesetting.note import Note, write_note


def write_diff(changes: Changes, out: Path, *, pdf: bool = True) -> list[str]:
    """Writes diff.csv, diff.html and diff.pdf, and returns messages for the user."""
    out.mkdir(parents=True, exist_ok=True)
    (out / "diff.pdf").unlink(missing_ok=True)  # An earlier one must not sit beside the new page.
    with (out / "diff.csv").open("w", encoding="utf-8", newline="") as file:
        write_csv(file, list(changes.headlines.columns), changes.headlines.itertuples(index=False))
    chapter, fictional = chapter_of(changes), changes.old.fictional or changes.new.fictional
    note = Note("What has changed", chapter.template, chapter.context, changes.new.title, fictional=fictional)
    return write_note(note, out / "diff.html", out / "diff.pdf" if pdf else None)
