"""Results into a report: HTML, PDF, a workbook of its tables and its charts as SVG."""

from outputfloor.report.note import Note, write_note
from outputfloor.report.publish import write_report
from outputfloor.report.study import Study

__all__ = ["Note", "Study", "write_note", "write_report"]
