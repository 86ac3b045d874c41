"""Results into a report: HTML, PDF, a workbook of its tables and its charts as SVG."""

from outputfloor.report.publish import write_report
from outputfloor.report.study import Study

__all__ = ["Study", "write_report"]
