"""What a build tells the person who started it."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from outputfloor.cr6 import STATUSES
from outputfloor.edition.identity import proposed_lenders
from outputfloor.edition.model import Edition
from outputfloor.edition.summary import Summary
from outputfloor.warehouse.notes.note import PanelNote
from outputfloor.wording import listing, tally

_SAID_IN_FULL = {"left_out": "Left out", "missing": "Missing", "stale": "Stale", "warning": "Warning", "jump": "Jump"}
_COUNTED = {
    "restated": "restatement",
    "break": "series break",
    "carried_forward": "carried-forward class",
    "override": "override",
}


def reading_message(unread: int, documents: int) -> str:
    return f"Read {unread} of {tally(documents, 'document')}; {documents - unread} unchanged."


def lender_messages(edition: Edition, summaries: Mapping[str, Summary], out: Path) -> Iterator[str]:
    """Whom each unassigned file was taken for, a bank's files together, and how to give them better names."""
    proposals = proposed_lenders(edition, summaries)
    unassigned = [each for each in edition.documents if summaries[each.name].tables and not each.assigned]
    proposed = {each: proposals.get(each.name, each.lender) for each in unassigned}
    nameless = [each for each in unassigned if proposed[each] == each.lender and not summaries[each.name].bank_name]
    remarks = dict.fromkeys(nameless, "; its text names no bank") | {
        each: f'; its text points to "{name}"' for each, name in proposed.items() if name != each.lender
    }
    for document in sorted(unassigned, key=lambda each: (each in nameless, proposed[each].casefold())):
        yield f'{document.name}: taken for "{document.lender}"{remarks.get(document, "")}'
    command = ["outputfloor", "lenders", str(edition.folder), "--build", str(out)]
    if nameless:
        yield f"To name a file's bank yourself: {shlex.join([*command, '--name', nameless[0].name])} 'THE BANK'"
    if any(proposed[each] != each.lender for each in unassigned):
        yield f"To use the documents' own names, run this and build again: {shlex.join([*command, '--accept'])}"


def quality_messages(statuses: Mapping[str, int], notices: int, review: Path) -> Iterator[str]:
    if statuses:
        counts = ", ".join(f"{statuses.get(status, 0)} {status}" for status in STATUSES)
        yield f"Found {tally(sum(statuses.values()), 'CR6 table')}: {counts}."
    counts_by_noun = {"failed table": statuses.get("failed", 0), "notice": notices}
    if exceptions := [tally(count, noun) for noun, count in counts_by_noun.items() if count]:
        yield f"Look at {listing(exceptions)} in {review}."


def note_messages(notes: Sequence[PanelNote]) -> Iterator[str]:
    for kind, label in _SAID_IN_FULL.items():
        own = [note for note in notes if note.kind == kind]
        sentences = [_stale_lenders(own)] if kind == "stale" and len(own) > 1 else [note.message for note in own]
        yield from (f"{label}: {sentence}" for sentence in sentences)
    if counts := Counter(note.kind for note in notes if note.kind in _COUNTED):
        yield f"The report also lists {listing(tally(count, _COUNTED[kind]) for kind, count in counts.items())}."


def _stale_lenders(notes: Sequence[PanelNote]) -> str:
    lenders_at = defaultdict(list)
    for note in notes:
        lenders_at[str(note.reference_date)].append(note.lender)
    lines = "".join(f"\n  {day}: {listing(lenders_at[day])}" for day in sorted(lenders_at, reverse=True))
    return f"{len(notes)} lenders enter with figures earlier than the panel's date.{lines}"
