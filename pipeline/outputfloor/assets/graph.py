"""The assets: documents, their extractions, tables, pools, results and the report."""

import dagster as dg
import pandas as pd

from outputfloor.assets.checks import TABLE_CHECKS, table_check_results
from outputfloor.assets.metadata import code_version, data_version, table_metadata
from outputfloor.assets.partitions import DOCUMENTS, partition_key, sync_partitions
from outputfloor.build_files import REPORT_HTML, RESULTS
from outputfloor.builds import steps
from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest
from outputfloor.extract.cache import extractor_version
from outputfloor.files.results import read_results
from outputfloor.manifest import read_manifest
from outputfloor.study import METRICS
from outputfloor.study.dependencies import pool_columns
from outputfloor.warehouse.database import connect, read_frame
from outputfloor.warehouse.schema import input_tables, models

Request = dg.ResourceParam[BuildRequest]
Display = dg.ResourceParam[Progress]
Lock = dg.ResourceParam[None]

_POOLS_FROM_TABLES = {
    **{label: [label] for label in ("reference_date", "approach", "currency")},
    "asset_class": ["exposure_class"],
    "view": ["band"],
    "on_balance": ["on_balance", "band"],
    "ead": ["ead", "band"],
    "ead_share": ["ead", "band"],
    "pd": ["pd", "ead", "band"],
    "lgd": ["lgd", "ead", "band"],
    "pool_rw_irb": ["rwa", "ead", "band"],
}


@dg.asset(kinds={"python"}, code_version=code_version())
def documents(
    context: dg.AssetExecutionContext, request: Request, progress: Display, lock: Lock
) -> dg.MaterializeResult:
    """The edition's settings and documents, each with its checksum and the lender that it is taken for."""
    inputs = steps.list_documents(request, progress)
    sync_partitions(context.instance, inputs.edition.documents)
    listed = pd.DataFrame(
        [(document.name, document.lender, document.sha256) for document in inputs.edition.documents],
        columns=["document", "lender", "sha256"],
    )
    return dg.MaterializeResult(
        metadata={**table_metadata(listed, input_tables()["documents"].columns), "title": inputs.edition.title},
        data_version=data_version([inputs.checksums, request.scenarios, request.approach, request.date]),
    )


@dg.asset(kinds={"python"}, code_version=extractor_version(), deps=[documents], partitions_def=DOCUMENTS)
def extractions(context: dg.AssetExecutionContext, request: Request, progress: Display) -> dg.MaterializeResult:
    """The CR6 tables of one document, cached by its checksum. It takes no lock, so any number can run at once."""
    keys = set(context.partition_keys)
    chosen = [document for document in request.inputs.edition.documents if partition_key(document) in keys]
    summaries = steps.read_documents(request, chosen, progress).values()
    return dg.MaterializeResult(
        metadata={name: sum(getattr(summary, name) for summary in summaries) for name in ("tables", "failed")},
        data_version=data_version([extractor_version(), sorted(keys)]),
    )


@dg.asset(
    kinds={"duckdb"},
    code_version=code_version(),
    deps=[documents, extractions],
    check_specs=TABLE_CHECKS,
)
def tables(request: Request, progress: Display, lock: Lock) -> dg.MaterializeResult:
    """Every CR6 table after corrections, loaded into the warehouse. It reads any document that is still unread."""
    with connect(steps.load_tables(request, progress)) as connection:
        findings, listed = read_frame(connection, "findings"), read_frame(connection, "documents")
    rows = read_results(request.folder.work("tables") / RESULTS / "cr6.csv")
    descriptions = input_tables()["printed_tables"].columns | models()["cr6_rows"].columns
    lineage = {"lender": ["lender"], "document": ["document"]}
    return dg.MaterializeResult(
        metadata=table_metadata(rows, descriptions, "documents", lineage),
        data_version=data_version([request.folder.outcome("tables").checksums, data_version(rows).value]),
        check_results=list(table_check_results(findings, listed)),
    )


@dg.asset(kinds={"duckdb", "sql"}, code_version=code_version(), deps=[tables])
def pools(request: Request, progress: Display, lock: Lock) -> dg.MaterializeResult:
    """Each lender's asset classes in three views, with EAD-weighted PD, LGD and risk weight, by the SQL in sql/."""
    panel = steps.aggregate_pools(request, progress)
    metadata = table_metadata(panel.pools, models()["pools"].columns, "tables", _POOLS_FROM_TABLES)
    return dg.MaterializeResult(
        metadata={**metadata, "lenders": panel.pools["lender"].nunique(), "notes": list(panel.panel_notes["message"])},
        data_version=data_version(panel.pools),
    )


@dg.asset(kinds={"numpy"}, code_version=code_version(), deps=[pools])
def results(request: Request, progress: Display, lock: Lock) -> dg.MaterializeResult:
    """Capital before and after securitisation, switch years and risk-transfer tests, under each scenario."""
    cases = steps.compute_results(request, progress)
    portfolios = pd.concat([case.portfolios for case in cases])
    descriptions = models()["pools"].columns | {name: metric.meaning for name, metric in METRICS.items()}
    metadata = table_metadata(
        portfolios, {"scenario": "The rules applied.", **descriptions}, "pools", pool_columns(cases[0])
    )
    return dg.MaterializeResult(
        metadata={**metadata, "scenarios": [case.scenario.name for case in cases]},
        data_version=data_version(portfolios),
    )


@dg.asset(kinds={"python"}, code_version=code_version(), deps=[results])
def report(request: Request, progress: Display, lock: Lock) -> dg.MaterializeResult:
    """The report, annex, review and manifest. They replace the last build only when all are written."""
    steps.publish_report(request, progress)
    outputs = read_manifest(request.out)["outputs"]
    return dg.MaterializeResult(
        metadata={"report": dg.MetadataValue.path(str((request.out / REPORT_HTML).absolute())), "files": len(outputs)},
        data_version=data_version(outputs[REPORT_HTML]),
    )


ASSETS = [documents, extractions, tables, pools, results, report]
