"""Every rule value and assumption behind the report, with its source and how well it is verified."""

from collections.abc import Iterable
from itertools import groupby

from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.rule_tables import SETTING_COLUMNS, differing_keys, full_meaning, setting_row
from outputfloor.report.study import Study
from outputfloor.scenarios import MARKS, Scenario, Setting
from outputfloor.scenarios.keys import section_titles
from outputfloor.typesetting.tables import Row, Table, heading


def chapters(study: Study) -> list[Chapter]:
    main, *others = (results.scenario for results in study.results)
    settings = [setting for setting in main.active_settings if _serves_the_study(setting)]
    differences = [row for other in others for row in _differences(other, main)]
    context = {
        "main": main,
        "marks": MARKS,
        "values": len(settings),
        "unverified": sum(setting.mark == "unverified" for setting in settings),
        "proposed": sum(setting.proposed for setting in settings),
        "table": Table(
            "all-rules", "The main case's rule values and assumptions", SETTING_COLUMNS, _by_section(settings)
        ),
        "differences": Table("other-rules", "Where each other scenario differs", SETTING_COLUMNS, differences)
        if others
        else None,
    }
    return [Chapter("rules", "Rule values and their sources", "report/appendices/rule_values.html", context)]


def _serves_the_study(setting: Setting) -> bool:
    """The IRB formula is left out, since the study takes RWA as disclosed."""
    return setting.section != "irb"


def _by_section(settings: Iterable[Setting]) -> list[Row]:
    rows = []
    for section, members in groupby(settings, lambda setting: setting.section):
        rows += [heading(section_titles()[section]), *(setting_row(setting.meaning, setting) for setting in members)]
    return rows


def _differences(other: Scenario, main: Scenario) -> list[Row]:
    settings = (other.settings[key] for key in differing_keys(main, other) if other.is_active(key))
    differing = [setting_row(full_meaning(setting), setting) for setting in settings]
    title = f"{other.name}: {other.title}{other.caveat}"
    return [heading(title if differing else f"{title}: no difference"), *differing]
