"""A deal's analysis as sections of tables, which the terminal and the note both show."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from outputfloor.deals.analysis import Analysis
from outputfloor.deals.formats import HIERARCHIES, Money, year_name
from outputfloor.deals.weights import APPROACHES
from outputfloor.scenarios import MARKS
from outputfloor.typesetting.formats import DECIMAL, FINE_PERCENT, PERCENT, WHOLE_PERCENT, Format
from outputfloor.typesetting.tables import Cell, Column, Table, heading, total
from outputfloor.wording import listing, sentence_case

_NONE = Cell(None, label="–")
_P = Format(3)
_SIDES = {"irb": "Under IRB", "sa": "Under SA"}


class Section(NamedTuple):
    title: str
    tables: Sequence[Table]


def sections(analysis: Analysis) -> list[Section]:
    money = Money.of(analysis)
    risk_transfer = [Section("Significant risk transfer", [_tests(analysis)])] if analysis["srt"] else []
    return [
        Section("The deal", [_tranches(analysis, money), _pool(analysis, money)]),
        Section("Risk weights", [_weights(analysis), _hierarchies(analysis)]),
        Section("Caps", [_caps(analysis, money)]),
        *risk_transfer,
        Section("The output floor", [_years(analysis, money)]),
        Section("Liquidity", [_liquidity(analysis)]),
    ]


def rules_table(analysis: Analysis) -> Table:
    rows = [[rule["text"], rule["source"], rule["caveat"] or rule["mark"]] for rule in analysis["rules"]]
    columns = [Column("Rule", width=6), Column("Source"), Column("Standing", width=1.6)]
    note = (
        f"The command 'outputfloor scenarios {analysis['scenario']['name']}' gives the scenario's values and sources."
    )
    key = " ".join(f"{sentence_case(mark)}: {meaning}." for mark, meaning in MARKS.items())
    return Table("rules", "Rules relied on, beyond the scenario's", columns, rows, [key, note])


def _or_none(value: Any, shown: Format | None = None) -> Cell:
    return _NONE if value is None else Cell(value, shown)


def _verdict(verdict: str | None) -> Cell:
    if verdict in ("pass", "fail"):
        return Cell(verdict, tone="good" if verdict == "pass" else "bad")
    return _or_none(verdict)


def _tranches(analysis: Analysis, money: Money) -> Table:
    columns = [
        Column("Tranche", width=2), Column("Attaches", FINE_PERCENT), Column("Detaches", FINE_PERCENT),
        Column("Amount", money.format), Column("Held", PERCENT), Column("Maturity", DECIMAL),
        Column("Rating", width=1.3, align="centre"), Column("STS", width=0.6),
    ]  # fmt: skip
    rows = [
        [t["name"], t["attachment"], t["detachment"], money.scaled(t["amount"]), t["retained"], t["maturity"],
         _or_none(t["rating"]), "yes" if t["stc"] else "no"]
        for t in analysis["tranches"]
    ]  # fmt: skip
    return Table(
        "tranches", f"Tranches, in {money.unit}", columns, rows, ["Maturity is in years, as the rules count it."]
    )


def _pool(analysis: Analysis, money: Money) -> Table:
    pool = analysis["pool"]
    lines = [
        (f"Exposure, in {money.unit}", money.scaled(pool["amount"]), money.format),
        ("Share that has a K_IRB", pool["irb_share"] if 0 < pool["irb_share"] < 1 - 1e-9 else None, FINE_PERCENT),
        ("IRB risk weight", pool["risk_weight_irb"], FINE_PERCENT),
        ("One year's expected loss", pool["expected_loss"], FINE_PERCENT),
        ("K_IRB", pool["k_irb"], FINE_PERCENT),
        ("LGD", pool["lgd"], FINE_PERCENT),
        ("Effective number of obligors, N", pool["n"], Format(1)),
        ("Standardised risk weight", pool["risk_weight_sa"], FINE_PERCENT),
        ("K_SA", pool["k_sa"], FINE_PERCENT),
        ("Delinquent, W", pool["w"], FINE_PERCENT),
        ("Of unknown status", pool["unknown_share"] or None, FINE_PERCENT),
        ("Specific credit risk adjustments", pool["credit_risk_adjustments"] or None, FINE_PERCENT),
        ("Non-refundable purchase discount", pool["purchase_discount"] or None, FINE_PERCENT),
        ("Average life taken, in years", pool["average_life"], Format(1)),
        ("Lifetime expected loss", pool["lifetime_expected_loss"], FINE_PERCENT),
    ]
    rows = [[name, Cell(value, shown)] for name, value, shown in lines if value is not None]
    return Table("pool", f"The pool, from {pool['origin']}", [Column("Measure"), Column("Value", DECIMAL)], rows)


def _weights(analysis: Analysis) -> Table:
    def cells(tranche: dict[str, Any]) -> Iterator[Any]:
        yield tranche["name"]
        for approach in APPROACHES:
            weight = tranche["approaches"].get(approach, {})
            keys = ("risk_weight",) if approach == "sec-erba" else ("k", "p", "risk_weight")
            yield from (_or_none(weight.get(key)) for key in keys)
        yield from (tranche["approach"].upper(), tranche["risk_weight"])

    columns = [Column("Tranche", width=1.8)]
    for group in ("SEC-IRBA", "SEC-SA"):
        columns += [Column("K", FINE_PERCENT, group), Column("p", _P, group, 0.8), Column("Weight", PERCENT, group)]
    columns += [
        Column("Weight", PERCENT, "SEC-ERBA", 1.2),
        Column("Approach", group="Applied", width=1.4, align="right"),
        Column("Weight", PERCENT, "Applied"),
    ]
    tranches = analysis["tranches"]
    obstacles = dict.fromkeys(item for tranche in tranches for item in tranche["unavailable"].items())
    notes = [f"A dash under {approach.upper()}: {reason}." for approach, reason in obstacles]
    notes.append("K is as it entered the formula: K_A under SEC-SA. The applied weight is after the senior cap.")
    if any("sec-erba" in tranche["approaches"] for tranche in tranches):
        notes.append("The mapping of ratings to credit quality steps is unverified.")
    return Table("weights", "Risk weight under each approach", columns, [list(cells(t)) for t in tranches], notes)


def _hierarchies(analysis: Analysis) -> Table:
    rows: list[Any] = []
    for hierarchy, title in HIERARCHIES.items():
        rows.append(heading(f"{title} hierarchy{' (applied)' if hierarchy == analysis['hierarchy'] else ''}"))
        names: dict[tuple[str, str], list[str]] = {}
        for tranche in analysis["tranches"]:
            names.setdefault((tranche[hierarchy]["approach"], tranche[hierarchy]["reason"]), []).append(tranche["name"])
        rows += [[listing(alike), approach.upper(), reason] for (approach, reason), alike in names.items()]
    columns = [Column("Tranches"), Column("Approach", width=1.2), Column("Why", width=6)]
    return Table("hierarchies", "Which approach applies", columns, rows)


def _caps(analysis: Analysis, money: Money) -> Table:
    sides = {side: holding for side, holding in analysis["holding"].items() if holding}

    def amounts(key: str) -> list[Cell]:
        return [_or_none(money.scaled(holding[key])) for holding in sides.values()]

    optional = {
        "credit_risk_adjustment": "Less credit risk adjustments (Art. 248)",
        "overall_cap": "Overall cap (Art. 268)",
        "carve_out_cap": "Overall cap with the ESAs' carve-out (proposal, not law)",
    }
    rows: list[Any] = [
        ["Senior cap (Art. 267)", *(_or_none(holding["senior_cap"], PERCENT) for holding in sides.values())],
        ["Senior risk weight", *(Cell(holding["positions"][0]["risk_weight"], PERCENT) for holding in sides.values())],
        ["Capital on the positions held", *amounts("positions_capital")],
        *(
            [title, *amounts(key)]
            for key, title in optional.items()
            if key == "overall_cap" or any(holding[key] for holding in sides.values())
        ),
        total("Capital after the caps", *amounts("capital")),
    ]
    columns = [Column("", width=4), *(Column(_SIDES[side], money.format) for side in sides)]
    notes = [_standardised_side(analysis, analysis["scenario"]["headline_year"])]
    if any(None in (holding["senior_cap"], holding["overall_cap"]) for holding in sides.values()):
        notes.append("A dash is a cap that the bank may not use.")
    return Table("caps", f"Capital on what the bank holds, in {money.unit}", columns, rows, notes)


def _standardised_side(analysis: Analysis, year: int) -> str:
    if not analysis["holding"]["irb"]:
        return ""
    name = year_name(analysis["years"][year - 1])
    return f"Under SA is the floor's standardised total in {name}, before the floor's percentage."


def _tests(analysis: Analysis) -> Table:
    srt = analysis["srt"]
    sides = {side: srt[side] for side in _SIDES if srt[side]}
    rows: list[Any] = []
    notes = [_standardised_side(analysis, srt["sa_year"])]
    for results in zip(*(side["tests"] for side in sides.values()), strict=True):
        name = results[0]["name"]
        cells = (cell for test in results for cell in (_or_none(test["retained_share"]), _verdict(test["verdict"])))
        rows.append(
            [sentence_case(name), "yes" if name in srt["deciding_tests"] else "no", results[0]["limit"], *cells]
        )
        notes += _remarks(name, dict(zip(sides, results, strict=True)))
    overall = (cell for side in sides.values() for cell in ("", _verdict(side["verdict"])))
    rows.append(total("Overall", "", "", *overall))
    notes += dict.fromkeys(side["remark"] for side in sides.values())
    if not srt["needed_under_sa"]:
        notes.append("This scenario does not ask for risk transfer to be shown under SA.")
    columns = [Column("Test", width=2), Column("Decides", width=1), Column("Limit", WHOLE_PERCENT)]
    for side in sides:
        columns += [Column("Retained", PERCENT, _SIDES[side]), Column("Result", None, _SIDES[side], 1.3, "centre")]
    return Table("srt", "The tests, and the share retained that each measures", columns, rows, notes)


def _remarks(name: str, results: dict[str, dict[str, Any]]) -> Iterator[str]:
    remarks = {side: test["remark"] for side, test in results.items()}
    if len(set(remarks.values())) == 1:
        said = [next(iter(remarks.values()))]
    else:
        said = [f"{_SIDES[side]}: {remark}" for side, remark in remarks.items() if remark]
    caveats = dict.fromkeys(f"{sentence_case(test['caveat'])}." for test in results.values() if test["caveat"])
    if text := " ".join(filter(None, [*said, *caveats])):
        yield f"{sentence_case(name)} test. {text}"


def _years(analysis: Analysis, money: Money) -> Table:
    def capital(requirement: dict[str, float] | None) -> Cell:
        if requirement is None:
            return Cell(None)
        return Cell(money.scaled(requirement["capital"]), symbol="▲" * (requirement["rwa"] > requirement["own_rwa"]))

    columns = [Column("Year", width=1), Column("Floor", PERCENT)]
    rows: list[list[Any]] = [[sentence_case(year_name(year)), year["floor"]] for year in analysis["years"]]
    if analysis["srt"]:
        columns += [Column(title, None, "Risk transfer", 1, "centre") for title in _SIDES.values()]
        columns += [Column(title, money.format, "Capital") for title in ("Before", "After", "Freed")]
        for row, year in zip(rows, analysis["years"], strict=True):
            row += [
                _verdict(year["srt_irb"]),
                _verdict(year["srt_sa"]),
                capital(year["before"]),
                capital(year["after"]),
            ]
            row.append(money.scaled(year["capital_relief"]))
    else:
        columns.append(Column("Capital", money.format))
        for row, year in zip(rows, analysis["years"], strict=True):
            row.append(capital(year["after"]))
    binds = any(isinstance(cell, Cell) and cell.symbol for row in rows for cell in row)
    notes = [
        "▲ The floor binds." * binds,
        "The floor applies to a bank's total; here it is applied to this deal alone. Capital leaves out buffers and "
        "any shortfall of provisions.",
        "Without risk transfer the bank keeps weighting the whole pool." * bool(analysis["srt"]),
    ]
    return Table("years", f"Capital in each year of the floor, in {money.unit}", columns, rows, notes)


def _liquidity(analysis: Analysis) -> Table:
    test = analysis["liquidity_level_2b"]
    rows = [
        ["As written", _verdict(test["as_written"])],
        ["As the ESAs would amend it (proposal, not law)", _verdict(test["as_esas_would_amend"])],
    ]
    columns = [Column("The rule"), Column("Result", width=1, align="centre")]
    return Table("liquidity", "The senior tranche's rating against the Level 2B test", columns, rows, [test["remark"]])
