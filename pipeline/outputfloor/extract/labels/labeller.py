"""Settles each table's class, approach, date, currency and unit from the nearest evidence, or says that it cannot."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from outputfloor.cr6 import Approach, ExposureClass
from outputfloor.extract.labels.approaches import approaches_of
from outputfloor.extract.labels.captions import caption_grids
from outputfloor.extract.labels.classes import classes_of
from outputfloor.extract.labels.dates import dates_of
from outputfloor.extract.labels.entities import entities_of
from outputfloor.extract.labels.evidence import Label
from outputfloor.extract.labels.units import TableUnit, units_of
from outputfloor.extract.language.class_names import ClassName
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.grid import Grid
from outputfloor.extract.model import Finding


class Labels(NamedTuple):
    exposure_class: ExposureClass
    class_label: str
    approach: Approach | None
    reference_date: date | None
    unit: TableUnit
    entity: str | None
    doubts: list[Finding]


def label_grids(grids: Sequence[Grid], texts: Sequence[str], vocabulary: Vocabulary) -> list[Labels]:
    tables = caption_grids(grids, texts, vocabulary)
    dates = dates_of(tables, texts, vocabulary)
    names = list(classes_of(tables, [day and day.value for day in dates], vocabulary))
    retail = {table for table, name in zip(tables, names, strict=True) if name.value and name.value.is_retail}
    approaches = approaches_of(tables, retail, texts, vocabulary)
    units = units_of(tables, texts, vocabulary)
    entities = entities_of(tables, texts, vocabulary)
    return [_labels(*found) for found in zip(names, approaches, dates, units, entities, strict=True)]


def _labels(
    name: Label[ClassName | None],
    approach: Approach | None,
    day: Label[date] | None,
    unit: TableUnit,
    entity: str | None,
) -> Labels:
    doubts = {"reference_date": day.doubt if day else None, "exposure_class": name.doubt}
    return Labels(
        (name.value.exposure_class if name.value else None) or "other",
        name.value.label if name.value else "",
        approach,
        day.value if day else None,
        unit,
        entity,
        [Finding(label, "failed", doubt) for label, doubt in doubts.items() if doubt],
    )
