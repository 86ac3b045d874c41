"""The steps of a build. Each takes what the one before left in the build folder, and leaves its own outcome there."""

import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from outputfloor.build_files import RESULTS, REVIEW, WAREHOUSE
from outputfloor.builds import messages
from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest, Inputs
from outputfloor.builds.results_files import write_results, write_table
from outputfloor.edition import Edition
from outputfloor.edition.documents import unused_folders
from outputfloor.edition.identity import keep_lenders_apart
from outputfloor.edition.model import Document
from outputfloor.edition.readings import Extractions, Reader
from outputfloor.edition.settings import SETTINGS_FILE
from outputfloor.edition.summary import Summary
from outputfloor.errors import InputError
from outputfloor.extract.cache import extractor_version
from outputfloor.extract.corrections.apply import Corrected, apply_corrections
from outputfloor.extract.export import CSV_COLUMNS, csv_rows
from outputfloor.files.csv_output import write_csv
from outputfloor.manifest import listed_outputs, write_manifest
from outputfloor.refresh.changes import Changes, compare
from outputfloor.refresh.snapshot import Snapshot, read_snapshot
from outputfloor.report import Study, write_report
from outputfloor.review import write_review
from outputfloor.study import Results, StudyOptions, run_study
from outputfloor.warehouse import Panel, read_panel
from outputfloor.warehouse.database import Connection, connect
from outputfloor.warehouse.loading import load_edition_tables, load_extraction
from outputfloor.warehouse.notes import record_notes
from outputfloor.warehouse.schema import run_models


def list_documents(request: BuildRequest, progress: Progress) -> Inputs:
    progress.begin("Opening the edition")
    edition = request.inputs.edition
    _check_predecessor(edition, request.out)
    for folder in unused_folders(edition):
        progress.say(f"Left out: {folder}")
    request.folder.begin("documents")
    request.folder.finish("documents", request.inputs)
    return request.inputs


def read_documents(request: BuildRequest, documents: Sequence[Document], progress: Progress) -> dict[str, Summary]:
    reader = Reader(request.inputs.edition, request.folder.cache)
    unread = len(reader.unread(documents))
    progress.begin("Reading documents", unread or None)
    summaries = reader.summaries(documents, on_read=lambda document: progress.advance())
    progress.say(messages.reading_message(unread, len(documents)))
    return summaries


def load_tables(request: BuildRequest, progress: Progress) -> Path:
    """Returns the warehouse, with its input tables filled."""
    inputs: Inputs = request.folder.outcome("documents")
    work = request.folder.begin("tables")
    progress.begin("Loading tables", len(inputs.edition.documents) or None)
    summaries = Reader(inputs.edition, request.folder.cache).summaries(inputs.edition.documents)
    inputs = replace(inputs, edition=keep_lenders_apart(inputs.edition, summaries), summaries=summaries)
    corrected = _corrected(request, inputs)
    (work / RESULTS).mkdir()
    with connect(work / WAREHOUSE, write=True) as connection:
        load_edition_tables(connection, inputs.edition, summaries, corrected)
        with (work / RESULTS / "cr6.csv").open("w", encoding="utf-8", newline="") as file:
            rows = _load_and_list(connection, inputs.edition, corrected, progress)
            write_csv(file, ("lender", "document", *CSV_COLUMNS), rows)
    request.folder.finish("tables", inputs)
    return work / WAREHOUSE


def aggregate_pools(request: BuildRequest, progress: Progress) -> Panel:
    inputs: Inputs = request.folder.outcome("tables")
    work = request.folder.begin("pools")
    progress.begin("Aggregating pools")
    warehouse = request.folder.work("tables") / WAREHOUSE
    with connect(warehouse, write=True) as connection:
        run_models(connection)
        notes = record_notes(connection, inputs.edition, inputs.summaries)
    panel = read_panel(warehouse)
    review = request.out / REVIEW
    if panel.pools.empty:  # The build stops here, but the user needs a review to write the corrections from.
        _write_review(review := work / REVIEW, request, inputs)
    statuses = Counter(panel.cr6_tables[panel.cr6_tables["excluded"].isna()]["status"])
    notices = int((panel.findings["severity"] == "notice").sum())
    for message in (
        *messages.note_messages(notes),
        *messages.quality_messages(statuses, notices, review),
        *messages.lender_messages(inputs.edition, inputs.summaries, request.out),
    ):
        progress.say(message)
    if panel.pools.empty:
        raise InputError(
            "gives no portfolio of the study's asset classes, so there is no report.", inputs.edition.folder
        )
    request.folder.finish("pools", panel)
    return panel


def compute_results(request: BuildRequest, progress: Progress) -> list[Results]:
    inputs: Inputs = request.folder.outcome("tables")
    panel: Panel = request.folder.outcome("pools")
    work = request.folder.begin("results")
    progress.begin("Computing capital")
    options = StudyOptions.of(inputs.edition)
    results = [run_study(panel.pools, panel.pool_bands, scenario, options) for scenario in inputs.scenarios]
    write_results(work, panel, results)
    request.folder.finish("results", results)
    return results


def publish_report(request: BuildRequest, progress: Progress) -> None:
    folder = request.folder
    inputs: Inputs = folder.outcome("tables")
    edition, panel, results = inputs.edition, folder.outcome("pools"), folder.outcome("results")
    work = folder.begin("report")
    for step in ("tables", "results"):
        shutil.copytree(folder.work(step), work, dirs_exist_ok=True)
    progress.begin("Laying out the review")
    _write_review(work / REVIEW, request, inputs)
    progress.begin("Writing the report")
    changes = _changes_since(edition.predecessor, edition, panel, results[0]) if edition.predecessor else None
    if changes:
        write_table(work, "changes", changes.headlines)
    for message in write_report(Study(edition, panel, results, changes, work / WAREHOUSE), work, request.pdf):
        progress.say(message)
    write_manifest(work, request.out, edition, inputs.checksums, [scenario.name for scenario in inputs.scenarios])
    folder.publish(work)


def _check_predecessor(edition: Edition, out: Path) -> None:
    if edition.predecessor is None:
        return
    folder, place = edition.predecessor.resolve(), (edition.folder / SETTINGS_FILE, "predecessor")
    if folder == out.resolve():
        raise InputError(f"{folder} holds the last edition's build. Choose another folder for --out.", *place)
    if not listed_outputs(folder):
        raise InputError(f"there is no build at {folder}. Give the last edition's, as a path from this file.", *place)


def _write_review(target: Path, request: BuildRequest, inputs: Inputs) -> None:
    edition, errors = inputs.edition, {name: each.error for name, each in inputs.summaries.items() if each.error}
    corrected, version = _corrected(request, inputs), extractor_version(edition.vocabulary_file)
    write_review(target, edition.documents, corrected, request.folder.cache, edition.title, version, errors)


def _changes_since(predecessor: Path, edition: Edition, panel: Panel, main: Results) -> Changes:
    now = Snapshot(edition.title, edition.fictional, panel, main.scenario, main.portfolios, main.averages)
    return compare(read_snapshot(predecessor), now)


def _corrected(request: BuildRequest, inputs: Inputs) -> Corrected:
    edition = inputs.edition
    extractions = Extractions(Reader(edition, request.folder.cache), edition.documents, inputs.summaries)
    return apply_corrections(edition.corrections_file, extractions)


def _load_and_list(
    connection: Connection, edition: Edition, corrected: Corrected, progress: Progress
) -> Iterator[tuple[object, ...]]:
    """Loads each document into the warehouse and yields its rows of cr6.csv, holding one document at a time."""
    for document in edition.documents:
        if document.name in corrected.extractions:
            extraction = corrected.extractions[document.name]
            load_extraction(connection, document.name, extraction, corrected.excluded)
            yield from (
                (document.lender, document.name, *row) for table in extraction.tables for row in csv_rows(table)
            )
        progress.advance()
