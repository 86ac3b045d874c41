"""Lenders' names: from a file's name, and whether two spellings mean one lender."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import PurePath

from outputfloor.bundled_files import DATA

_YEAR = r"(?:19|20)\d\d"
_TRAILING_DATE = re.compile(
    rf"""[\s_.,-]*(?<!\d)(?:
        {_YEAR}[\s_.-]?[01]\d[\s_.-]?[0-3]\d | [0-3]?\d[\s_.-]?[01]\d[\s_.-]?{_YEAR}
        | (?<![a-z])(?:q[1-4]|h[12]|fy)[\s_.-]?{_YEAR} | {_YEAR}(?:[\s_.-]?(?:q[1-4]|h[12])|[_.-][01]\d)?
    )$""",
    re.VERBOSE | re.IGNORECASE,
)


def lender_from_file_name(name: str) -> str:
    """The name less a trailing date. "Pillar 3 2024" keeps it, since any bank's file could be so named."""
    stem = unicodedata.normalize("NFC", PurePath(name).stem).strip()
    undated = _TRAILING_DATE.sub("", stem)
    return undated if names_a_lender(undated) else stem


def names_a_lender(name: str) -> bool:
    return any(word.isalpha() for word in naming_words(name))


def name_key(name: str) -> str:
    """Equal for spellings that differ only in case, accents, spacing and punctuation."""
    return "".join(_words(name)) or name


def naming_words(name: str) -> tuple[str, ...]:
    """The words that tell one lender from another: not "Pillar 3", "report" or a legal form such as "plc"."""
    words, common = _words(name), _common_words()
    return tuple(
        word
        for before, word in zip(["", *words], words, strict=False)
        if word not in common and not (word.isdigit() and (before in common or re.fullmatch(_YEAR, word)))
    )


def same_lender(name: str, other: str) -> bool:
    words = "".join(naming_words(name))
    return name_key(name) == name_key(other) or (bool(words) and words == "".join(naming_words(other)))


def may_be_same_lender(name: str, other: str) -> bool:
    """One name is part of the other, as "HSBC" is of "HSBC Holdings", but also "Santander" of "Santander UK"."""
    shorter, longer = sorted((set(naming_words(name)), set(naming_words(other))), key=len)
    return same_lender(name, other) or (bool(shorter) and shorter <= longer)


def _words(name: str) -> list[str]:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    undotted = re.sub(r"\b(\w)\.(?=\w\b)", r"\1", plain.casefold())  # S.p.A. is one word.
    return re.findall(r"[^\W\d_]+|\d+", undotted)


@cache
def _common_words() -> frozenset[str]:
    lists = tomllib.loads((DATA / "lender_names.toml").read_text(encoding="utf-8"))
    return frozenset(word for words in lists.values() for word in words.split())
