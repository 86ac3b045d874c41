"""Build folders without a report, which is all that a trace needs, and a reader who redoes a printed step."""

import csv
import math
import re
import shutil

import numpy as np

from outputfloor.builds import steps
from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest
from outputfloor.builds.results_files import write_results
from outputfloor.cr6 import COLUMNS
from outputfloor.lineage import Tracer
from outputfloor.lineage.result_files import KEYS
from outputfloor.scenarios import load_scenario
from outputfloor.study import StudyOptions, run_study
from outputfloor.study.history import BREAKS
from support import reference
from support.panels import panel_of

FUNCTIONS = {
    "ssfa": reference.ssfa,
    "ssfa_attachment": lambda rate, k, s: reference.attachment(lambda a: reference.ssfa(a, 1, k, s), rate),
    "pcma": reference.pcma,
    "pcma_attachment": lambda w, *shape: reference.attachment(lambda a: reference.pcma(a, 1, *shape), w + 1e-12),
    "pcma_rates": reference.pcma_rates,
    "weight_at": lambda ltv, limits, weights: weights[sum(limit < ltv for limit in limits)],
    "first_year": lambda *binds: binds.index(True) + 1,
    "passes": lambda *verdicts: sum(verdicts),
    "count": lambda *values: len(values),
    "quantile": lambda share, *values: np.quantile(values, share),
    "disclosed": lambda value: value,
    "known": lambda value: value is not None,
}
LABELS = {
    "scenario", "asset_class", "lender", "view", "country", "segment", "currency", "side", "year", "calendar_year",
    "metric", "lowest_lender", "highest_lender", "parameter", "target", "status", "assumption", "case",
    "band", "pd_lower", "pd_upper", "reference_date", "document", "approach", "stretch", *BREAKS,
    "surcharge", "multiple",
}  # fmt: skip


class _LendersOnly:
    """Results without the summaries, which take most of the time."""

    def __init__(self, panel, scenario, options):
        self.scenario, self.options = scenario, options
        self._results = run_study(panel.pools, panel.pool_bands, scenario, options)

    def frames(self):
        return {
            name: getattr(self._results, name)
            for name in ("portfolios", "averages", "by_year", "switch_grid", "ead_weighted")
        }


def tracer_of(folder, documents, scenarios=None, **settings):
    """`documents` and `settings` are those of `support.panels.panel_of`."""
    panel = panel_of(folder, documents, **settings)
    options = StudyOptions(settings.get("reporting_currency"), settings.get("exchange_rates", {}))
    write_results(
        folder, panel, [_LendersOnly(panel, scenario, options) for scenario in scenarios or [load_scenario("study")]]
    )
    return Tracer(folder)


def results_of(edition, out, **options):
    """A build up to its results; returns the folder that holds them with the warehouse."""
    request, progress = BuildRequest(edition, out, **options), Progress()
    for step in (steps.list_documents, steps.load_tables, steps.aggregate_pools, steps.compute_results):
        step(request, progress)
    for step in ("tables", "results"):
        shutil.copytree(request.folder.work(step), out, dirs_exist_ok=True)
    return out


def stored_figures(build, file):
    """Each figure's name as the docs give it, its scenario and its text."""
    with (build / "results" / f"{file}.csv").open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            parts = (
                [file, *(row[key] for key in KEYS[file])]
                if file in KEYS
                else [row["asset_class"], row.get("lender", "Average"), row["view"]]
            )
            for column in COLUMNS if file == "cr6" else row.keys() - LABELS:
                name = f"{row['side']}_ratio" if column == "ratio" else column
                name += f"_{row['year']}" if "year" in row else ""
                yield "/".join(filter(None, [*parts, name])), row.get("scenario"), row[column]


def cells_of(trace):
    return {(source.band, source.column) for source in trace.sources}


def redo(step, template):
    """The printed formula as arithmetic on the inputs' exact values."""
    values = [each.setting.value if each.value is None and each.setting else each.value for each in step.inputs]
    text = re.sub(r"\{(\d+)\}", r"values[\1]", template)
    for ours, python in {"×": "*", "−": "-", "≤": "<=", "≥": ">="}.items():
        text = text.replace(ours, python)
    return eval(text, FUNCTIONS | {"values": values})


def redo_all(steps):
    """Checks every step that is arithmetic, and returns their names."""
    names = set()
    for step in steps:
        in_words = step.formula.startswith(("varies", "rounding", "the highest")) or step.name == "covered"
        incomplete = any(each.value is None and not each.setting for each in step.inputs)
        if step.formula and step.value is not None and not in_words and not incomplete:
            assert math.isclose(redo(step, step.formula), step.value, rel_tol=1e-6, abs_tol=1e-8), (
                step.owner,
                step.name,
            )
            names.add(step.name)
    return names
