"""The parts of a sentence that depend on a number or a list. Each is also a filter in the report's templates."""

import re
from collections.abc import Iterable
from datetime import date

from markupsafe import escape

NOT_AVAILABLE = "not available"

_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def plural(number: int, one: str, many: str | None = None) -> str:
    """The form that agrees with the number: plural(1, "passes", "pass")."""
    return one if number == 1 else many or one + ("es" if one.endswith("s") else "s")


def count(number: int, one: str, many: str | None = None) -> str:
    """'one lender', 'three lenders', '15 lenders', 'no lenders'."""
    return f"{_NUMBER_WORDS[number] if number < len(_NUMBER_WORDS) else f'{number:,}'} {plural(number, one, many)}"


def tally(number: int, one: str, many: str | None = None) -> str:
    """As `count`, but always in digits, for messages: '1 table', '0 tables'."""
    return f"{number:,} {plural(number, one, many)}"


def share_of(part: int, whole: int, noun: str = "lender") -> str:
    """'all 15 lenders', '3 of the 15 lenders', 'neither lender', 'the one lender'."""
    nouns = plural(2, noun)
    if whole <= 1:
        return f"the one {noun}" if part else f"no {noun}"
    if whole == 2:
        return (f"neither {noun}", f"one of the two {nouns}", f"both {nouns}")[part]
    some, total = (_NUMBER_WORDS[number] if whole < len(_NUMBER_WORDS) else number for number in (part, whole))
    return f"all {total} {nouns}" if part == whole else f"{some if part else 'none'} of the {total} {nouns}"


def agree(part: int, one: str, many: str) -> str:
    """The verb after `share_of`: none and one take the singular."""
    return one if part <= 1 else many


def listing(items: Iterable[object], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'. Cells and references keep their markup; plain text stays plain."""
    parts = list(items)
    as_text = escape if any(hasattr(part, "__html__") for part in parts) else str
    texts, comma = [as_text(part) for part in parts], as_text(", ")
    if len(texts) < 2:
        return comma.join(texts)
    return as_text(f" {conjunction} ").join([comma.join(texts[:-1]), texts[-1]])


def direction(change: float, up: str = "rises", down: str = "falls", flat: str = "is unchanged") -> str:
    """The word for a change. One that would print as 0.0% is flat."""
    return flat if abs(change) < 0.0005 else up if change > 0 else down


def sentence_case(text: str) -> str:
    """A capital first letter, with the rest left alone: 'SME loans' survives. '3 of the' becomes 'Three of the'."""
    if re.match(r"[1-9] of the ", text):
        text = _NUMBER_WORDS[int(text[0])] + text[1:]
    return text[:1].upper() + text[1:]


def long_date(day: date | str) -> str:
    """'31 December 2021', whatever the machine's locale."""
    if isinstance(day, str):
        day = date.fromisoformat(day[:10])
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"


def printable(text: str) -> str:
    """The text without the control characters that XML forbids, which a PDF's text can hold."""
    return _CONTROL_CHARACTERS.sub("", text)
