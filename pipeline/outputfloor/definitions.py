"""What Dagster loads. OUTPUTFLOOR_EDITION and OUTPUTFLOOR_OUT name the edition and its build folder."""

import dagster as dg

from outputfloor.assets.graph import ASSETS
from outputfloor.assets.resources import BuildSettings, LoggedProgress, folder_lock
from outputfloor.assets.sensor import build_edition, edition_changed

defs = dg.Definitions(
    assets=ASSETS,
    jobs=[build_edition],
    sensors=[edition_changed],
    resources={"request": BuildSettings.from_environment(), "progress": LoggedProgress(), "lock": folder_lock},
    executor=dg.in_process_executor,
)
