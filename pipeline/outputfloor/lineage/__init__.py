"""Where a figure comes from: its formula, its inputs, and the cells on the banks' pages."""

from outputfloor.lineage.page import figures_in, page_data
from outputfloor.lineage.tracing import Trace, Tracer

__all__ = ["Trace", "Tracer", "figures_in", "page_data"]
