"""Pools and a scenario in; multipliers, switch grids and tests of risk transfer out."""

from outputfloor.study.metrics import METRICS
from outputfloor.study.results import Results, run_study, worked_example

__all__ = ["METRICS", "Results", "run_study", "worked_example"]
