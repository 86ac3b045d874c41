"""Switch grids and switch years, which a lender and the average work out alike."""

import numpy as np

from outputfloor.capital.arrays import Floats, floats
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.output_floor import floor_percentage
from outputfloor.scenarios.terms import Named, Term, Varies, call
from outputfloor.study.sheet import Sheet, Sheets

# Each side of a switch grid, and how the names of its risk weights begin.
SIDES = {"pool": "pool_rw", "securitisation": "sec_rw"}
WEIGHTS = (*SIDES.values(), "senior_rw")

# Each input that was printed rounded, and the one that says how far that can have moved it.
MARGINS = {"pd": "pd_rounding", "lgd": "lgd_rounding", "pool_rw_irb": "rw_rounding"}

_FIRST = "first_year(…) is the position of the first that holds, counted from 1, and is empty if none does"


def too_close_to_call(figure: Named, rests_on: Named | None = None) -> Term:
    return Varies(figure, rests_on or figure, tuple(MARGINS.items()))


def define_floored(sheet: Sheet, scenario: Scenario, year: int) -> None:
    floor = sheet.define("floor", floor_percentage(scenario, year))
    for weight in WEIGHTS:
        sheet.define(f"{weight}_floored", floor * sheet[f"{weight}_sa"])
    for side, weight in SIDES.items():
        sheet.define(f"{side}_ratio", floor * sheet[f"{weight}_sa"] / sheet[f"{weight}_irb"])


def define_switch_years(sheets: Sheets, scenario: Scenario) -> None:
    for side in SIDES:
        binds = [sheet[f"{side}_ratio"] > 1 for sheet in sheets.years.values()]
        year = sheets.portfolio.define(f"{side}_switch_year", call(_first_year, "first_year", *binds, meaning=_FIRST))
        sheets.portfolio.define(f"{side}_switch_close", too_close_to_call(year, sheets.years[1][f"{side}_ratio"]))
        sheets.portfolio.define(f"{side}_ratio", sheets.years[scenario.headline_year][f"{side}_ratio"])


def _first_year(*binds: Floats) -> Floats:
    """A year that is not known hides every later one."""
    first = floats(np.nan)
    for year in range(len(binds), 0, -1):
        first = np.where(binds[year - 1] == 0, first, binds[year - 1] * year)
    return first
