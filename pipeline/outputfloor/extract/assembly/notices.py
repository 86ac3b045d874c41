"""What the user should know of pages that gave no table."""

import re
from collections.abc import Sequence
from itertools import groupby

from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.finder import Found
from outputfloor.extract.layout.titles import title_kind
from outputfloor.extract.model import Notice

_TYPE_IT_IN = "type its figures into a CSV file in the columns of `outputfloor extract`"
_FIGURES_OF_A_TABLE = 30
_FIGURE = re.compile(r"\d[.,]\d")  # Unlike the numbers in a list of contents, most have a separator.


def unread_pages(found: Found, texts: Sequence[str], vocabulary: Vocabulary) -> list[int]:
    """The indexes of pages that have the bands of CR6, or its headings over many figures, but gave no table."""
    others = set(range(len(texts))) - found.read_pages - found.look_alikes
    alike = {index for index in others if index in found.banded_pages or _is_headed_like_cr6(texts[index], vocabulary)}
    return sorted(alike | found.unread)


def has_cr6_title(text: str, vocabulary: Vocabulary) -> bool:
    lines = (line for line in text.splitlines() if not re.search(r"CR ?6[-_ ]?[A-Ca-c]\b", line))
    return any(title_kind(line, vocabulary) == "cr6" for line in lines)


def _is_headed_like_cr6(text: str, vocabulary: Vocabulary) -> bool:
    """It has figures under the template's headings, and either its title or the headings that only it has."""
    if "LGD" not in text or len(_FIGURE.findall(text)) < _FIGURES_OF_A_TABLE:
        return False
    is_contents = len(set(re.findall(r"\b[A-Z]{2,3}\d\b", text))) > 3
    headings = vocabulary.terms("columns", text)
    if is_contents or not headings >= {"pd", "lgd", "obligors"}:
        return False
    return headings >= {"on_balance", "off_balance", "ccf", "density"} or has_cr6_title(text, vocabulary)


def unread_notice(page: int | str) -> Notice:
    where = f"Page {page}" if isinstance(page, int) else f"Sheet '{page}'"
    remedy = f"If it is one, add its wording to vocabulary.toml, or {_TYPE_IT_IN}."
    return Notice(f"{where} has what looks like a CR6 table, which could not be read. {remedy}", page)


def picture_notices(pages: Sequence[int]) -> list[Notice]:
    remedy = f"If a CR6 table is there, ask the bank for a copy with text, or {_TYPE_IT_IN}."
    return [Notice(f"{where} only an image, which cannot be read. {remedy}", first) for first, where in _ranges(pages)]


def damage_notices(pages: Sequence[int]) -> list[Notice]:
    return [Notice(f"{where} damaged. Download the document again.", first) for first, where in _ranges(pages)]


def _ranges(pages: Sequence[int]) -> list[tuple[int, str]]:
    runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda entry: entry[1] - entry[0])]
    return [(run[0], f"Page {run[0]} is" if len(run) == 1 else f"Pages {run[0]} to {run[-1]} are") for run in runs]
