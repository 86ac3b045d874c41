"""Tells CR6 from the other tables that share its bands."""

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.layout.titles import title_kind
from outputfloor.extract.model import ESSENTIAL_COLUMNS

_ONLY_IN_CR6 = {"on_balance", "off_balance", "ccf", "el", "provisions"}


def is_cr6(grid: Grid) -> bool:
    if grid.titled == "counterparty" or len(grid.columns) < 3:
        return False
    if not grid.names:
        return grid.titled == "cr6" or len(grid.columns) >= 10
    measures = len(grid.names & {"ead", "lgd", "rwa", "density"})
    own_columns = len(grid.names & _ONLY_IN_CR6)
    if grid.titled == "cr6":
        return measures > 0 or own_columns > 0
    return measures > 1 and own_columns > 1


def is_look_alike(grid: Grid, follows_one: bool) -> bool:
    """Whether a grid that is not CR6 is known to be something else, and so needs no notice."""
    if grid.titled == "cr6" or "on_balance" in grid.names:
        return False
    return bool(grid.titled) or follows_one or (bool(grid.names) and not grid.names >= set(ESSENTIAL_COLUMNS))


def is_plainly_a_look_alike(text: str, vocabulary: Vocabulary) -> bool:
    """Saves laying out a page that has another table's title and none of the headings of CR6."""
    lines = [line for line in text.splitlines() if len(line) < 2 * sum(map(str.isalpha, line))]
    kinds = {title_kind(line, vocabulary) for line in lines} - {None}
    if not kinds or "cr6" in kinds:
        return False
    return not vocabulary.terms("columns", " ".join(lines)) & {"on_balance", "off_balance"}
