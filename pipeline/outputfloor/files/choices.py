"""Words from a short list, as people type them in a table."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

from outputfloor.errors import did_you_mean
from outputfloor.files.values import fold, is_missing

Meaning = TypeVar("Meaning")


def one_of(meanings: Mapping[str, Meaning], what: str, gap: Meaning | None = None) -> Callable[[str], Meaning | None]:
    """A parser to which letter case, spaces, hyphens and underscores do not count. An empty cell gives `gap`."""
    by_letters = {_letters(word): meaning for word, meaning in meanings.items()}

    def parse(text: str) -> Meaning | None:
        if is_missing(text):
            return gap
        if (letters := _letters(text)) not in by_letters:
            raise ValueError(f"'{text}' is not {what}. {did_you_mean(text, meanings)}")
        return by_letters[letters]

    return parse


def _letters(text: str) -> str:
    return re.sub(r"[-_\s]", "", fold(text))
