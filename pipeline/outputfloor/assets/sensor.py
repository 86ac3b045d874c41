"""The job, and the sensor that refreshes the edition when one of its files changes."""

import dagster as dg

from outputfloor.assets.graph import Request, extractions
from outputfloor.assets.metadata import data_version
from outputfloor.assets.partitions import DOCUMENTS, partition_key
from outputfloor.edition import load_edition
from outputfloor.edition.documents import input_checksums
from outputfloor.errors import InputError

build_edition = dg.define_asset_job(
    "build_edition",
    dg.AssetSelection.all() - dg.AssetSelection.assets(extractions),
    description="The whole build, in one process, as DuckDB has one writer. Unread documents are read on all cores.",
    executor_def=dg.in_process_executor,
)


@dg.sensor(job=build_edition, minimum_interval_seconds=30, default_status=dg.DefaultSensorStatus.RUNNING)
def edition_changed(context: dg.SensorEvaluationContext, request: Request) -> dg.SensorResult:
    """Builds the edition whenever a document, a setting, a correction or the commentary is new or changed."""
    try:
        edition = load_edition(request.edition)
    except InputError as error:
        return dg.SensorResult(skip_reason=str(error))
    state = data_version(input_checksums(edition)).value
    if state == context.cursor:
        return dg.SensorResult(skip_reason="Nothing in the edition has changed.")
    return dg.SensorResult(
        run_requests=[dg.RunRequest()],
        dynamic_partitions_requests=[DOCUMENTS.build_add_request(list(map(partition_key, edition.documents)))],
        cursor=state,
    )
