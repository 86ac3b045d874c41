import csv
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.bundled_files import EXAMPLES
from outputfloor.deals.tranche_file import weigh_file
from outputfloor.scenarios import load_scenario, shipped_scenarios
from support.commands import run
from support.deals import formula
from support.published import agrees, published_rows

HEADER = "name,approach,attachment,detachment,senior,stc,k,w,pool,lgd,n,maturity,rating"
GOOD = "good,sec-sa,0.1,1,yes,no,0.08,0,,,,,"
GOOD_WEIGHT = formula(0.1, 1, 0.08, 1)


def weighed(path, scenario="study", floor_year=None):
    output, said = io.StringIO(), []
    weigh_file(path, load_scenario(scenario), floor_year, output, said.append)
    return list(csv.DictReader(io.StringIO(output.getvalue()))), "\n".join(said)


def saved(folder, *lines, encoding="utf-8"):
    (folder / "t.csv").write_text("\n".join(lines) + "\n", encoding=encoding)
    return folder / "t.csv"


@pytest.mark.parametrize(
    ("approach", "renamed", "recomputed"),
    [
        ("sec_irba", {"k": "k_irb", "pool": "pool_type", "maturity": "tranche_maturity"}, {"p_used": "recomputed_p"}),
        ("sec_sa", {"k": "k_sa"}, {"k_used": "recomputed_k_a", "p_used": "p"}),
        ("sec_erba", {"maturity": "tranche_maturity"}, {}),
    ],
)
def test_published_cases(shared, tmp_path, approach, renamed, recomputed):
    cases = published_rows(shared, f"cases/{approach}")
    rows = [case | {"approach": approach} | {ours: case[theirs] for ours, theirs in renamed.items()} for case in cases]
    with (tmp_path / "cases.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    done = run("tranches", tmp_path / "cases.csv")
    assert done.exit_code == 0
    for case, row in zip(cases, csv.DictReader(done.stdout.splitlines()), strict=True):
        assert agrees(100 * float(row["risk_weight"]), case, "published_rw_pct", "recomputed_rw_pct"), case
        assert row["source"] == case["source"]
        for ours, theirs in recomputed.items():
            assert float(row[ours]) == pytest.approx(float(case[theirs]), abs=1e-6)


def test_the_example_file_against_separate_arithmetic():
    rows, _ = weighed(EXAMPLES / "tranches.csv")
    p = 0.16 + 2.87 / 120 - 1.03 * 0.047 + 0.21 * 0.4 + 0.07 * 5
    expected = [0.15, formula(0.005, 0.07, 0.047, p), 0.1, GOOD_WEIGHT, formula(0.11, 0.12, 0.0968, 0.5), 3.73125, 0.1]
    assert [float(row["risk_weight"]) for row in rows] == pytest.approx(expected)
    assert (rows[4]["k_used"], rows[4]["p_used"], rows[5]["k_used"]) == ("0.0968", "0.5", "")


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ("x,sec-iaa,0.1,1,yes,no,0.08,0,,,,,", "approach", "'sec-iaa' is not"),
        ("x,,0.1,1,yes,no,0.08,0,,,,,", "approach", "has no value"),
        ("x,sec-sa,ten,1,yes,no,0.08,0,,,,,", "attachment", "not a number"),
        ("x,sec-sa,-0.1,1,yes,no,0.08,0,,,,,", "attachment", "below"),
        ("x,sec-sa,0.2,0.2,no,no,0.08,0,,,,,", "detachment", "must be above"),
        ("x,sec-sa,0.1,1,maybe,no,0.08,0,,,,,", "senior", "neither yes nor no"),
        ("x,sec-sa,0.1,1,yes,,0.08,0,,,,,", "stc", "has no value"),
        ("x,sec-sa,0.1,1,yes,no,8,0,,,,,", "k", "write 8% or 0.08"),
        ("x,sec-sa,0.1,1,yes,no,inf,0,,,,,", "k", "not a number"),
        ("x,sec-sa,0.1,1,yes,no,0.08,,,,,,", "w", "Write 0"),
        ("x,sec-irba,0.1,1,yes,no,0.08,,wholesale,0.4,,5,", "n", "has no value"),
        ("x,sec-irba,0.1,1,yes,no,0.08,,wholesale,0.4,0,5,", "n", "below"),
        ("x,sec-irba,0.1,1,yes,no,0.08,,mixed,0.4,50,5,", "pool", "wholesale or retail"),
        ("x,sec-irba,0.1,1,yes,no,0.08,,retail,n/a,,5,", "lgd", "has no value"),
        ("x,sec-erba,0.1,1,yes,no,,,,,,,AAA", "maturity", "has no value"),
        ("x,sec-erba,0.1,1,yes,no,,,,,,3,NR", "rating", "unrated"),
        ("x,sec-erba,0.1,1,yes,no,,,,,,3,AAAA", "rating", "not a rating"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_still_weighed(tmp_path, row, column, cause):
    rows, said = weighed(saved(tmp_path, HEADER, GOOD, "", row, GOOD))
    (fault,) = (line for line in said.splitlines() if not line.startswith("Note"))
    assert f"t.csv, line 4, column {column}: " in fault
    assert cause in fault
    assert [row["risk_weight"] and float(row["risk_weight"]) for row in rows] == pytest.approx(
        [GOOD_WEIGHT, "", GOOD_WEIGHT]
    )


def test_the_command_exits_1_on_a_bad_row_even_beyond_the_first_batch(tmp_path):
    done = run("tranches", saved(tmp_path, HEADER, *[GOOD] * 20_500, f"{GOOD},extra", GOOD))
    assert done.exit_code == 1
    assert "line 20502" in done.stderr
    assert done.stdout.count(",0.865322947753,") == 20_501


def test_a_cell_that_the_approach_does_not_use_is_not_judged(tmp_path):
    lines = ["a,sec-sa,0.1,1,yes,no,0.08,0,cars,high,0,-1,good", "b,sec-erba,,,yes,no,8,?,,,,,P-2"]
    rows, _ = weighed(saved(tmp_path, HEADER, *lines))
    assert [float(row["risk_weight"]) for row in rows] == pytest.approx([GOOD_WEIGHT, 0.5])


def test_a_column_of_unsigned_percentages_is_not_read_in_part_as_fractions(tmp_path):
    lines = [f"sec-erba,{points},no,no,BB,1" for points in ("0,1", "1,10", "10,100")]
    rows, said = weighed(saved(tmp_path, "approach,attachment,detachment,senior,stc,rating,maturity", *lines))
    assert [row["risk_weight"] for row in rows] == ["", "", ""]
    assert "line 2, column detachment: 1 may be 1% or 100%" in said
    rows, _ = weighed(saved(tmp_path, "approach,attachment (%),detachment (%),senior,stc,rating,maturity", *lines))
    assert float(rows[0]["risk_weight"]) == pytest.approx(6.2 * 0.99)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_a_european_spreadsheet_saves_it(tmp_path, encoding):
    header = "Name;Approach;ATTACHMENT;Detachment;Senior;STS;K;W"
    path = saved(tmp_path, "Positions;;", "", header, "Société;SEC SA;10,0 %;100%;Ja;N;0,08;0", encoding=encoding)
    ((row,), said) = weighed(path)
    assert (row["Name"], float(row["risk_weight"]), said) == ("Société", pytest.approx(GOOD_WEIGHT), "")


def test_a_workbook_names_a_bad_row_by_sheet(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Book"], HEADER.split(",")[:8], *(["a", "sec-sa", 0.1, 1, True, False, k, 0] for k in (0.08, None))):
        workbook.active.append(row)
    workbook.active["G3"].number_format = "0.0%"
    workbook.save(tmp_path / "t.xlsx")
    rows, said = weighed(tmp_path / "t.xlsx")
    assert float(rows[0]["risk_weight"]) == pytest.approx(GOOD_WEIGHT)
    assert "sheet Sheet, row 4, column k" in said


def test_other_columns_pass_through_as_text_and_none_is_lost(tmp_path):
    ((row,), said) = weighed(saved(tmp_path, f"{HEADER},id,risk_weight,note", f'{GOOD},007,0.9,"=SUM(A1,""x"")"'))
    assert (row["id"], row["previous_risk_weight"], row["note"]) == ("007", "0.9", '\'=SUM(A1,"x")')
    assert float(row["risk_weight"]) == pytest.approx(GOOD_WEIGHT)
    assert "previous_risk_weight" in said


def test_the_eus_lower_p_is_for_the_floor_alone(tmp_path):
    def p_used(*options):
        done = run("tranches", saved(tmp_path, HEADER, GOOD), "--scenario", "eu-crr3", *options)
        return done.stdout.strip().rpartition(",")[2], done.exit_code

    assert [p_used(), p_used("--floor-year", 2032), p_used("--floor-year", 2019)] == [("1", 0), ("0.5", 0), ("", 2)]


def test_a_scenarios_senior_cap_is_the_pools_weight_whatever_is_delinquent(tmp_path):
    (tmp_path / "capped.toml").write_text("[structure]\nsenior_cap = true\n")
    ((row,), _) = weighed(saved(tmp_path, HEADER, "x,sec-sa,0.05,1,yes,no,0.06,0.1,,,,,"), tmp_path / "capped.toml")
    assert float(row["risk_weight"]) == pytest.approx(0.75)


@pytest.mark.parametrize("scenario", shipped_scenarios())
def test_every_scenario_weighs_the_example_and_owns_up_to_proposals(scenario):
    rows, said = weighed(EXAMPLES / "tranches.csv", scenario)
    assert all(0 < float(row["risk_weight"]) <= 12.5 for row in rows)
    assert ("proposed" in said) == ("proposed" in load_scenario(scenario).labels)


cells = st.sampled_from(["", "0", "1", "0.05", "7", "-1", "40%", "x", "no", "retail", "wholesale", "AA", "1e-320"])


@given(st.lists(st.tuples(st.sampled_from(["sec-irba", "sec-sa", "sec-erba"]), *[cells] * 11), max_size=30))
def test_every_row_gets_a_weight_or_a_complaint_and_never_both(tmp_path_factory, lines):
    rows, said = weighed(saved(tmp_path_factory.mktemp("rows"), HEADER, *(",".join(["x", *line]) for line in lines)))
    assert [not row["risk_weight"] for row in rows] == [f"line {at + 2}," in said for at in range(len(lines))]
