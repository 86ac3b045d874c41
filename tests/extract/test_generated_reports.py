"""Reports of fictional banks, whose true figures are known, stand in for the banks that we have not seen.

Reproduce a failure with `PYTHONPATH=tools python -m fictional_reports trial SEED`.
"""

import random

import pytest

from fictional_reports.alterations import ALTERATIONS
from fictional_reports.faults import SPOILERS, damaged, scanned
from fictional_reports.figures import risk_weight
from fictional_reports.pdf import pdf_bytes
from fictional_reports.plan import CHOICES, RARE_TRAPS, TRAPS, Plan, random_plan
from fictional_reports.printed import printed_tables
from fictional_reports.sample import BANKS, DATES
from fictional_reports.scoring import complaints
from fictional_reports.trials import clean_trial, spoiled_trial
from fictional_reports.wording import LANGUAGES
from fictional_reports.workbook import WORKBOOK_TRAPS, as_workbook, workbook_bytes
from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError
from outputfloor.extract import extract_document

PDF_SEEDS = range(1, 41)
WORKBOOK_SEEDS = range(1, 21)


@pytest.mark.parametrize("seed", [*PDF_SEEDS, 47, 3088, 4106, 7239])
def test_a_generated_pdf_comes_back_exact(seed, tmp_path):
    assert clean_trial(random_plan(seed), tmp_path / "report.pdf") == []


@pytest.mark.parametrize("seed", WORKBOOK_SEEDS)
def test_a_generated_workbook_comes_back_exact(seed, tmp_path):
    assert clean_trial(as_workbook(random_plan(seed)), tmp_path / "report.xlsx") == []


@pytest.mark.parametrize("trap", ALTERATIONS)
def test_what_stands_beside_a_table_does_not_label_it(trap, tmp_path):
    plan = Plan(5, dates=DATES, arrangement="stacked", traps=frozenset({trap}))
    assert clean_trial(plan, tmp_path / "report.pdf") == []


def test_the_seeds_reach_every_layout_language_and_trap():
    plans = [random_plan(seed) for seed in PDF_SEEDS]
    for setting, values in (CHOICES | {"language": LANGUAGES}).items():
        assert {getattr(plan, setting) for plan in plans} == set(values), setting
    assert {trap for plan in plans for trap in plan.traps} == {*TRAPS, *RARE_TRAPS}
    assert {trap for seed in WORKBOOK_SEEDS for trap in as_workbook(random_plan(seed)).traps} >= set(WORKBOOK_TRAPS)


@pytest.mark.parametrize("how", SPOILERS)
@pytest.mark.parametrize("seed", range(101, 105))
def test_a_spoiled_table_does_not_come_back_ok(seed, how, tmp_path):
    assert spoiled_trial(random_plan(seed), tmp_path / "report.pdf", how) == []


@pytest.mark.parametrize(("suffix", "write"), [(".pdf", pdf_bytes), (".xlsx", workbook_bytes)])
@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_copy_is_read_or_refused(seed, suffix, write, tmp_path):
    plan = random_plan(seed, dates=Plan.dates, portfolios=Plan.portfolios)
    plan = as_workbook(plan) if suffix == ".xlsx" else plan
    data, dice, path = write(plan, printed_tables(plan)), random.Random(seed), tmp_path / f"report{suffix}"
    for _ in range(8):
        path.write_bytes(damaged(data, dice))
        try:
            extract_document(path)
        except InputError as error:
            assert path.name in str(error)  # noqa: PT017


def test_a_page_that_is_only_a_picture_is_reported_by_number(tmp_path):
    plan = Plan(1, bands="seventeen", arrangement="halves")
    (tmp_path / "report.pdf").write_bytes(scanned(pdf_bytes(plan, printed_tables(plan)), 4))
    extraction = extract_document(tmp_path / "report.pdf")
    assert [table.exposure_class for table in extraction.tables] == ["corporate"]
    assert [notice.page for notice in extraction.notices] == [4]


def test_a_real_password_gets_a_plain_message(tmp_path):
    (tmp_path / "report.pdf").write_bytes(pdf_bytes(Plan(1), printed_tables(Plan(1)), password="secret"))
    with pytest.raises(InputError, match="password"):
        extract_document(tmp_path / "report.pdf")


@pytest.mark.parametrize("bank", BANKS, ids=lambda bank: bank.stem)
def test_the_sample_edition_holds_what_the_generator_prints(bank):
    extraction = extract_document(DATA / "editions" / "sample" / bank.document)
    assert complaints(bank.plan, printed_tables(bank.plan), extraction) == []
    doubted = [(table.exposure_class, table.status) for table in extraction.tables if table.status != "ok"]
    assert doubted == ([(bank.plan.slip, "warning")] if bank.plan.slip else [])


def test_a_plan_always_gives_the_same_bytes():
    plan = BANKS[5].plan
    assert pdf_bytes(plan, printed_tables(plan)) == pdf_bytes(plan, printed_tables(plan))


def test_the_scoring_notices_a_wrong_figure_and_a_wrong_date(tmp_path):
    plan = Plan(1)
    tables = printed_tables(plan)
    (tmp_path / "report.pdf").write_bytes(pdf_bytes(plan, tables))
    extraction = extract_document(tmp_path / "report.pdf")
    tables[0].rows["default"]["lgd"].value += 0.01
    extraction.tables[1].reference_date = None
    assert ["SILENT" in complaint for complaint in complaints(plan, tables, extraction)] == [True, True]


@pytest.mark.parametrize(
    ("exposure_class", "lgd", "published"),
    [("corporate", 0.45, 0.9232), ("residential", 0.25, 0.3133), ("retail_other", 0.45, 0.4577)],
)
def test_fictional_risk_weights_are_basels_illustrative_ones_at_a_pd_of_1_percent(exposure_class, lgd, published):
    assert risk_weight(exposure_class, 0.01, lgd, 2.5) == pytest.approx(published, abs=5e-5)


def test_centred_figures_cut_at_a_space_between_their_thousands_are_not_trusted(tmp_path):
    assert not any("SILENT" in complaint for complaint in clean_trial(random_plan(9188), tmp_path / "report.pdf"))
