"""Where a figure comes from: its formula, its inputs, and the cells on the banks' pages."""

from outputfloor.lineage.page import figures_in, page_data
from outputfloor.lineage.result_files import figure_name
from outputfloor.lineage.tracing import Trace, Tracer

__all__ = ["Trace", "Tracer", "figure_name", "figures_in", "page_data"]
