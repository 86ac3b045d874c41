"""What is known of a document without holding its tables."""

import re
from dataclasses import dataclass
from datetime import date

from outputfloor.edition.names import may_be_same_lender
from outputfloor.extract.model import Extraction
from outputfloor.wording import tally

_LEI = re.compile(r"[A-Z0-9]{18}\d\d")


@dataclass(frozen=True)
class Summary:
    """`latest_tables` has the date, class and approach of each table at the last of `dates`.

    `error` is why the document could not be read.
    """

    tables: int = 0
    failed: int = 0
    dates: tuple[date, ...] = ()
    latest_tables: frozenset[tuple[date, str, str | None]] = frozenset()
    currencies: tuple[str, ...] = ()
    publisher: str | None = None
    pages: int | None = None
    error: str | None = None

    @classmethod
    def of(cls, extraction: Extraction) -> "Summary":
        tables = extraction.tables
        dated = {(each.reference_date, each.exposure_class, each.approach) for each in tables if each.reference_date}
        dates = tuple(sorted({day for day, _, _ in dated}))
        return cls(
            tables=len(tables),
            failed=sum(table.status == "failed" for table in tables),
            dates=dates,
            latest_tables=frozenset(labels for labels in dated if labels[0] == dates[-1]),
            currencies=tuple(sorted({table.currency for table in tables if table.currency})),
            publisher=extraction.publisher,
            pages=extraction.pages,
        )

    @property
    def lei(self) -> str | None:
        """An EBA package gives its publisher by this code alone."""
        return self.publisher if _LEI.fullmatch(self.publisher or "") else None

    @property
    def bank_name(self) -> str | None:
        return None if self.lei else self.publisher

    def gainsays(self, name: str | None) -> bool:
        """Whether the document's own name for its bank is unlike this one."""
        return bool(self.bank_name and name and not may_be_same_lender(self.bank_name, name))

    def __str__(self) -> str:
        if self.error or not self.tables:
            return self.error or "no CR6 table"
        dates = f" at {', '.join(map(str, self.dates))}" if self.dates else ""
        failed = f", {self.failed} failed" if self.failed else ""
        return f"{tally(self.tables, 'CR6 table')}{dates}{failed}"
