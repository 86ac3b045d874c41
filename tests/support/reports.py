"""Studies of invented pools, and what their reports say."""

import re
import tempfile
from dataclasses import replace
from functools import cache
from html import unescape
from pathlib import Path
from unittest import mock

import pandas as pd

from outputfloor.edition.model import Edition
from outputfloor.report import Study, contents
from outputfloor.report.chapter import shared_context
from outputfloor.scenarios import load_scenario
from outputfloor.study import StudyOptions, run_study
from outputfloor.typesetting.typesetter import Typesetter
from support.panels import panel_of, table
from support.pool_frames import pool

FINDINGS = ("summary", "method", "capital", "srt", "across_lenders", "asset_classes", "conclusions", "lenders")


@cache
def _empty_panel():
    with tempfile.TemporaryDirectory() as folder:
        panel = panel_of(Path(folder), {"north-2024.pdf": [table()]})
    return replace(panel, **{name: frame.iloc[:0] for name, frame in vars(panel).items()})


def portfolio(asset_class="sme", lender="Bank", rw=0.5, top_rw=None, **figures):
    """A lender's three views, alike but for the top part's risk weight."""
    weights = {"all": rw, "performing": rw, "top": top_rw or rw}
    given = {"given_rw_sa": 0.8} if asset_class == "corporate" else {}
    return [pool(asset_class, lender, view, weight, **given | figures) for view, weight in weights.items()]


def study_of(*portfolios, scenario="study", rules=None, folder=Path("no-such-edition"), **edition):
    empty = _empty_panel()
    defaults = {"carried_forward": False, "origin": "published", "reference_date": "2024-12-31"}
    pools = pd.DataFrame([defaults | row for rows in portfolios for row in rows]).reindex(columns=empty.pools.columns)
    texts = [name for name in pools if pools[name].isna().all() and empty.pools[name].dtype.kind == "O"]
    panel = replace(empty, pools=pools.astype({name: empty.pools[name].dtype for name in texts}))
    edition, scenario = Edition(folder, **{"title": "Test"} | edition), load_scenario(scenario).with_values(rules or {})
    return Study(edition, panel, [run_study(panel.pools, panel.pool_bands, scenario, StudyOptions.of(edition))])


def chapters_html(study, *modules):
    """Some chapters, without the cost of drawing their charts. References stay unresolved."""
    typesetter = Typesetter(study.edition.branding)
    shared = shared_context(study) | {"commentary": lambda place: "", "has_commentary": lambda place: False}
    found = [c for name in modules for c in getattr(contents, name).chapters(study)]
    with mock.patch("outputfloor.typesetting.typesetter.draw_chart", return_value=[]):
        return "\n".join(typesetter.render(c.template, shared | c.context) for c in found)


def text_of(html):
    html = re.sub(r"<(style|script|svg)\b.*?</\1>", "", re.sub(r"<ref [^>]*>", "REF", html), flags=re.DOTALL)
    html = re.sub(r"</?(p|li|td|th|h\d|figcaption|div|dt|dd)\b[^>]*>", " ", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())


def said(study, *modules):
    return text_of(chapters_html(study, *modules or FINDINGS))


def prose(study, *modules):
    """The sentences alone, without the tables."""
    return text_of(re.sub(r"<figure.*?</figure>", "", chapters_html(study, *modules or FINDINGS), flags=re.DOTALL))
