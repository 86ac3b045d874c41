"""Named figures that refer to one another, as the cells of a worksheet do."""

from dataclasses import dataclass, field

from outputfloor.scenarios.terms import Named, Term


class Sheet(dict[str, Named]):
    """The figures of a lender or of the average, for the portfolio or for one year."""

    def __init__(self, year: int | None = None, average: bool = False) -> None:
        super().__init__()
        self.year = year
        self.average = average

    def define(self, name: str, definition: Term) -> Named:
        self[name] = Named(name, definition, self.year, self.average)
        return self[name]


@dataclass
class Sheets:
    """The view `all` is not securitised, and has no years."""

    portfolio: Sheet
    years: dict[int, Sheet] = field(default_factory=dict)

    def of_year(self, year: int | None) -> Sheet:
        return self.portfolio if year is None else self.years.get(year, Sheet(year))
