"""The table checks, as Dagster's asset checks. None blocks a build: a failed table is set aside by name."""

from collections.abc import Iterator
from typing import Any

import dagster as dg
import pandas as pd

from outputfloor.extract.checks.table_checks import CHECKS

_READING = "reading"
_DOCUMENTS = "documents_readable"
_DESCRIPTIONS = {
    **CHECKS,
    _READING: "Each table's cells, columns, class, date, currency and unit were read without doubt.",
    _DOCUMENTS: "Every document could be read, and no page that looks like CR6 gave no table.",
}

TABLE_CHECKS = [dg.AssetCheckSpec(name, asset="tables", description=text) for name, text in _DESCRIPTIONS.items()]


def table_check_results(findings: pd.DataFrame, documents: pd.DataFrame) -> Iterator[dg.AssetCheckResult]:
    unreadable = documents[documents["error"].notna()].assign(severity="failed", message=lambda frame: frame["error"])
    findings = pd.concat([findings, unreadable.reindex(columns=findings.columns)])
    names = findings["check_name"].fillna(_DOCUMENTS)
    names = names.where(names.isin(_DESCRIPTIONS), _READING)
    for name in _DESCRIPTIONS:
        faults = findings[names == name]
        failed = (faults["severity"] == "failed").any()
        yield dg.AssetCheckResult(
            check_name=name,
            passed=faults.empty,
            severity=dg.AssetCheckSeverity.ERROR if failed else dg.AssetCheckSeverity.WARN,
            metadata={"count": len(faults), "faults": dg.MetadataValue.json(list(map(_describe, faults.itertuples())))},
        )


def _describe(fault: Any) -> str:
    table = f", table {fault.table_number:.0f}, page {fault.page}" if pd.notna(fault.table_number) else ""
    return f"{fault.document}{table}: {fault.message}"
