"""A whole build in this process: the same assets that Dagster's web interface shows."""

import datetime
from collections.abc import Sequence
from pathlib import Path

import dagster as dg

from outputfloor.assets.graph import ASSETS, extractions
from outputfloor.assets.partitions import sync_partitions
from outputfloor.assets.resources import folder_lock
from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest

_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def run_build(
    edition: str | Path,
    out: Path,
    *,
    scenarios: Sequence[str] = (),
    approach: str | None = None,
    date: datetime.date | None = None,
    pdf: bool = True,
    progress: Progress | None = None,
) -> dg.ExecuteInProcessResult:
    request = BuildRequest(edition, out, tuple(scenarios), approach, date, pdf)
    with dg.DagsterInstance.ephemeral() as instance:
        keys = sync_partitions(instance, request.inputs.edition.documents)
        # One run takes the whole range of partitions, since a run for each would cost more than the reading.
        tags = (
            {"dagster/asset_partition_range_start": keys[0], "dagster/asset_partition_range_end": keys[-1]}
            if keys
            else {}
        )
        try:
            return dg.materialize(
                ASSETS,
                selection=[asset for asset in ASSETS if keys or asset is not extractions],
                resources={"request": request, "progress": progress or Progress(), "lock": folder_lock},
                instance=instance,
                run_config=_QUIET,
                tags=tags,
            )
        except dg.DagsterResourceFunctionError as error:
            raise error.user_exception from None
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
