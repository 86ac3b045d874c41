"""Pools and a scenario in; multipliers, switch grids and tests of risk transfer out."""

from outputfloor.study.metrics import METRICS
from outputfloor.study.options import StudyOptions
from outputfloor.study.results import Results, run_study

__all__ = ["METRICS", "Results", "StudyOptions", "run_study"]
