"""A scenario's values as the rows of a table, each with its source and how well that is verified."""

from collections.abc import Iterable

from outputfloor.scenarios import Scenario, Setting
from outputfloor.scenarios.keys import section_titles
from outputfloor.typesetting.tables import Cell, Column, Row
from outputfloor.wording import sentence_case

SETTING_COLUMNS = [
    Column("Rule or assumption", width=6.2),
    Column("Value", width=2.3),
    Column("Source", width=4.6),
    Column("Status", width=1.5),
]


def differing_keys(one: Scenario, other: Scenario) -> list[str]:
    """A value that only one of them uses differs, and one that neither uses does not."""
    shared = (key for key in other.settings if key in one.settings)
    return [key for key in shared if value_in_use(one, key) != value_in_use(other, key)]


def value_in_use(scenario: Scenario, key: str) -> object:
    return scenario[key] if scenario.is_active(key) else None


def value_text(setting: Setting) -> str:
    """As a reader would say it, not as a scenario's file does."""
    if isinstance(setting.value, bool):
        return "yes" if setting.value else "no"
    return setting.text.replace("_", " ").replace("-", "−")


def full_meaning(setting: Setting) -> str:
    return f"{section_titles()[setting.section]}: {setting.meaning}"


def setting_row(name: str, setting: Setting) -> Row:
    status = Cell(sentence_case(setting.label), tone="close" if setting.doubtful else None)
    return Row([name, value_text(setting), sentence_case(setting.source), status])


def source_note(settings: Iterable[Setting]) -> str:
    return f"Source: {'; '.join(dict.fromkeys(f'{setting.source} ({setting.label})' for setting in settings))}."
