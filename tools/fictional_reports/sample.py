"""The edition `sample`: eight fictional banks, each with a layout of its own."""

from datetime import date
from pathlib import Path
from typing import NamedTuple

import tomlkit

from fictional_reports.pdf import pdf_bytes
from fictional_reports.plan import Plan
from fictional_reports.printed import printed_tables

# Before 2025, since EU banks have printed no corporate SME class from then on.
DATES = (date(2024, 12, 31), date(2023, 12, 31))

_STUDY = tuple(("airb", name) for name in ("corporate", "corporate_sme", "residential", "retail_other"))
_DOTS, _SPACES = (".", ","), (" ", ",")


class Bank(NamedTuple):
    stem: str
    country: str
    segment: str | None
    plan: Plan

    @property
    def document(self) -> str:
        return f"documents/{self.stem}-{DATES[0]}.pdf"


def _plan(seed: int, bank: str, traps: str, portfolios: tuple[tuple[str, str], ...] = _STUDY, **style: object) -> Plan:
    return Plan(seed, bank, dates=DATES, portfolios=portfolios, traps=frozenset(traps.split()), **style)


BANKS = (
    Bank("makebelieve", "GB", "consumer", _plan(
        1, "Makebelieve Bank", "ccr4 footnote_marks grand_total", (("airb", "institution"), *_STUDY),
        currency="GBP", size=1.6, arrangement="stacked", approach_place="class", unit_place="headings",
        date_place="total", nil="—", colour="#4b2a6b",
    )),
    Bank("imaginaire", "FR", "consumer", _plan(
        2, "Banque Imaginaire", "percent_signs cr9", language="fr", numbers=_SPACES, space="\u00a0", size=2.4,
        bands="seventeen", arrangement="split", class_place="side", rules="dark", colour="#1d5c46",
    )),
    Bank("fabelbank", "DE", "auto", _plan(
        3, "Fabelbank", "column_letters", (*_STUDY, ("firb", "institution"), ("firb", "specialised_lending")),
        language="de", numbers=_DOTS, size=1.8, bands="seventeen", rotation="page_90", class_place="subtotal",
        approach_place="corner", date_place="title", rules="zebra", nil="–", negative="-{}",
    )),
    Bank("inventata", "IT", "consumer", _plan(
        4, "Banca Inventata", "percent_signs column_letters", language="it", numbers=_DOTS, multiplier=1000, size=0.7,
        bands="seventeen", arrangement="halves", class_place="corner", unit_place="far", rules="grid",
        colour="#7a1f2b", slip="corporate_sme",
    )),
    Bank("ficticio", "ES", "auto", _plan(
        5, "Banco Ficticio", "ccr4", language="es", numbers=_DOTS, size=1.3, bands="seventeen", arrangement="facing",
        class_place="title", date_place="subtotal", unit_place="above", rules="zebra", colour="#9a4a00",
    )),
    Bank("verzonnen", "NL", None, _plan(
        6, "Verzonnen Bank", "grand_total", _STUDY[:3], language="nl", numbers=_DOTS, size=1.5, arrangement="stacked",
        rotation="text_up", class_place="side_top", date_place="corner", font="Times", rules="open",
    )),
    Bank("sagobanken", "FI", "auto", _plan(
        7, "Sagobanken", "years_alternate fake_bold", language="sv", numbers=_SPACES, space="gap", size=0.4,
        approach_place="section", date_place="corner", nil="", negative="–{}", colour="#00587c",
    )),
    Bank("storybook", "IE", "consumer", _plan(
        8, "Storybook Savings", "line_numbers provisions_on_subtotal", (*_STUDY[1:], ("airb", "revolving")), size=0.5,
        bands="seventeen", class_place="title", date_place="year", approach_place="corner", rules="dark",
        colour="#333333",
    )),
)  # fmt: skip


def write_sample(folder: Path) -> None:
    (folder / "documents").mkdir(parents=True, exist_ok=True)
    lenders = []
    for bank in BANKS:
        (folder / bank.document).write_bytes(pdf_bytes(bank.plan, printed_tables(bank.plan)))
        segment = {"segment": bank.segment} if bank.segment else {}
        lenders.append({"name": bank.plan.bank, "country": bank.country, **segment, "documents": [bank.document]})
    settings = {
        "format": 1,
        "title": "The output floor and securitisation: a sample of fictional banks",
        "reference_date": DATES[0],
        "fictional": True,
        "reporting_currency": "EUR",
        "exchange_rates": {"GBP": 1.17},
        "lenders": lenders,
    }
    remark = (
        "# Every bank and figure of this edition is invented.\n"
        "# Written by `PYTHONPATH=tools python -m fictional_reports sample`.\n"
    )
    (folder / "edition.toml").write_text(remark + tomlkit.dumps(settings), encoding="utf-8")
