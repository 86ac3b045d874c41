"""Classes, dates, units and figures as they are written in each language."""

from calendar import monthrange
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputfloor.extract.labels.calendar import Calendar
from outputfloor.extract.labels.captions import Caption
from outputfloor.extract.labels.class_captions import ClassReader
from outputfloor.extract.labels.publisher import find_publisher
from outputfloor.extract.language.periods import PeriodReader
from outputfloor.extract.language.units import UnitReader
from outputfloor.extract.language.vocabulary import load_vocabulary
from outputfloor.extract.layout.figures import decimal_mark, read_number
from outputfloor.extract.layout.headings import column_name
from outputfloor.extract.layout.page import Token
from outputfloor.extract.model import Place

VOCABULARY = load_vocabulary()
PERIODS = PeriodReader(VOCABULARY)

USES = "\n" * 4 + "The {0} Group lends.\nThe {0} Group borrows.\nAt {0}, models are used.\nOwners of {0} vote."
USES += "\nBonds of {0} trade.\nStaff of {0} work."

CLASSES = {
    "sovereign": [
        "Administrations centrales et banques centrales",
        "Zentralstaaten und Zentralbanken",
        "Nationella regeringar och centralbanker",
        "Sovereign and central banks",
        "Governments",
        "Administrações centrais ou bancos centrais",
        "Keskushallinnot ja keskuspankit",
    ],
    "public_sector": [
        "Public-sector entities, multilateral development banks",
        "Entidades del sector público",
        "Banques multilatérales de développement",
        "Regional governments or local authorities",
    ],
    "institution": [
        "Banks and securities dealers",
        "Établissements de crédit",
        "Institute",
        "Financial institution",
        "Exposures to or secured by supervised institutions, public sector and territorial entities",
    ],
    "corporate": [
        "Corporates – General",
        "Large corporate",
        "Corporate (incl. SME corporate)",
        "Entreprises hors PME",
        "Unternehmen – Sonstige",
        "Corporates, non-SME",
        "Corporates excluding specialised lending",
        "Företag – Övriga",
        "Corporates (w/o SMEs and specialised lending)",
        "Corporate - Non - SME",
        "Corporates and SMEs",
        "Corporates – Neither SME nor specialised lending",
        "Business and government – Corporate",
    ],
    "corporate_sme": [
        "SME corporates",
        "Selskaber – SMV",
        "Corporates, thereof SMEs",
        "Empresas – Pymes",
        "Ondernemingen – mkb",
        "Entreprises – petites et moyennes entreprises",
    ],
    "specialised_lending": [
        "Corporates - Specialised financing",
        "Unternehmen – Spezialfinanzierungen",
        "Income-producing real estate",
    ],
    "purchased_receivables": ["Retail – Purchased receivables"],
    "residential": [
        "Retail - Secured by immovable property non SME",
        "Mengengeschäft – durch Immobilien besichert, Nicht-KMU",
        "Minoristas – garantizadas por bienes inmuebles, no pymes",
        "Retail: residential mortgages",
        "Massemarked – med pant i fast eiendom, ikke SMB",
        "Vähittäisvastuut – Kiinteistövakuudelliset, muut kuin pk-yritykset",
        "Retalho – Garantidas por bens imóveis não PME",
        "Home equity lines of credit (revolving)",
    ],
    "residential_sme": [
        "Hushåll – säkrade genom fastighet, SMF",
        "Retail – SME secured by commercial property",
        "Exposures secured by residential property: SMEs",
    ],
    "revolving": [
        "Clientèle de détail – Expositions renouvelables éligibles",
        "Retail: qualifying revolving retail exposures (QRRE)",
    ],
    "retail_other": [
        "Other retail exposures: Individuals",
        "Retail not secured by real estate, non-SME",
        "Particulieren – Overige, niet-mkb",
        "Retail – Other (excluding SME)",
        "Retail – Not secured by immovable property",
        "Retail excluding mortgages",
        "Qualifying revolving and other retail",
    ],
    "retail_sme": ["SME retail", "Al dettaglio – altre PMI", "Other SME", "Retail – Small companies"],
    "total": ["Total (all exposure classes)", "Totale AIRB", "Total retail", "All portfolios"],
    "other": ["Collective investment undertakings"],
}


@pytest.mark.parametrize(("label", "expected"), [(label, name) for name in CLASSES for label in CLASSES[name]])
def test_class_names(label, expected):
    name = ClassReader(VOCABULARY).name_in(Caption("stub", (label,)))
    assert (name.exposure_class, name.is_contradictory) == (expected, False)


@pytest.mark.parametrize("text", ["Imaginary Bank", "Bank of Erewhon", "Other disclosures", "PD range", "Risk profile"])
def test_words_that_name_no_class(text):
    assert ClassReader(VOCABULARY).name_in(Caption("stub", (text,))) is None


@pytest.mark.parametrize(
    "text",
    [
        "30 June 2024", "June 30, 2024", "Jun 30, 2024", "30.06.2024", "30.6.24", "06/30/2024", "2024-06-30",
        "30-Jun-24", "30. Juni 2024", "30 de junio de 2024", "au 30 juin 2024", "30 giugno 2024", "30th June 2024",
        "Jun 24", "June 2024", "06/2024", "Q2 2024", "2Q24", "2024 Q2", "T2 2024", "H1 2024", "2024",
        "Table 12 30.06.24", "Pillar 3 30-06-2024", "Total at 30 Jun 20242",
        "30 June 2024 under Regulation (EU) 2021/637", "Pillar 3 June 30, 2024", "Pillar 3 June 2024",
        "Second quarter 2024", "2. Quartal 2024", "Half-year 2024", "HY24", "Q224", "2024-06", "20240630", "06/24",
        "30. kesäkuuta 2024", "Q2 2024 vs Q4 2023", "CR6_Q2_2024", "2024- 06-30",
    ],
)  # fmt: skip
def test_dates(text):
    assert Calendar(["30 June 2024"], [], [], VOCABULARY).date_in(text) == (date(2024, 6, 30), None)


@pytest.mark.parametrize(
    "text", ["Total at 31 Dec", "31.12.2024 and 31.12.2023", "31.02.2024", "Regulation 2024/1623", "June 30", "4.6.24"]
)
def test_text_that_gives_no_one_date(text):
    assert Calendar(["30 June 2024"], [], [], VOCABULARY).date_in(text) is None


@given(
    st.integers(2015, 2040),
    st.integers(1, 12),
    st.sampled_from(["%d %B %Y", "%b %d, %Y", "%d.%m.%Y", "%m/%d/%y", "%Y-%m-%d", "%d-%b-%y", "%d%b%Y", "%B %Y"]),
    st.sampled_from(["{}", "As at {}", "Table 12: {} (continued)", "Corporates, {} (EUR m)"]),
)
def test_the_end_of_any_month_in_any_spelling(year, month, spelling, caption):
    end = date(year, month, monthrange(year, month)[1])
    assert [period.end for period in PERIODS.periods_in(caption.format(end.strftime(spelling)))] == [end]


@pytest.mark.parametrize(
    "pages",
    [
        ["Pillar 3\n31 December 2024\nPublished 28 February 2025"],
        ["Pillar 3 2024\nMarch 2025", "At 31 December 2024"],
        ["Pillar 3\n31 December 2024\nFrankfurt, 28 March 2025"],
        ["Pillar 3\n31 March 2025", *["As at 31 December 2024"] * 5],
        ["Pillar 3\n31 December 2024", *["Proof of 31.03.2031"] * 9],
        ["Risk report 2024", "31 December 2024, 31 December 2023", "31 December 2023, until 30 June 2026"],
        ["Pillar 3", *["31 December 2024 against 31 December 2023"] * 3, "The notes mature on 30 June 2031"],
    ],
)
def test_the_reports_date_is_not_its_publication_a_comparative_or_a_maturity(pages):
    assert Calendar(pages, [], [], VOCABULARY).report_date == date(2024, 12, 31)


@pytest.mark.parametrize(
    ("text", "multiplier", "currency"),
    [
        ("£m", 1e6, "GBP"), ("(In EURm)", 1e6, "EUR"), ("in € m.", 1e6, "EUR"), ("M€", 1e6, "EUR"), ("Md€", 1e9, "EUR"),
        ("TEUR", 1e3, "EUR"), ("Tsd. €", 1e3, "EUR"), ("in Mio. EUR", 1e6, "EUR"), ("€'000", 1e3, "EUR"),
        ("x € 1.000", 1e3, "EUR"), ("EUR 1,000,000", 1e6, "EUR"), ("miles de euros", 1e3, "EUR"),
        ("miles de millones de euros", 1e9, "EUR"), ("MSEK", 1e6, "SEK"), ("mdkr", 1e9, "krona"),
        ("Mnkr", 1e6, "krona"), ("S$ million", 1e6, "SGD"), ("A$M", 1e6, "AUD"), ("a $m", 1e6, "dollar"),
        ("CHF bn", 1e9, "CHF"), ("€/000", 1e3, "EUR"), ("Millions of Canadian dollars", 1e6, "CAD"),
        ("Rm", 1e6, "ZAR"), ("R'000", 1e3, "ZAR"), ("RM'000", 1e3, "MYR"), ("100 million yen", 1e8, "JPY"),
        ("Thousand million euros", 1e9, "EUR"), ("Number in thousands; millions of yen", 1e6, "JPY"),
        ("milj. euroa", 1e6, "EUR"), ("milhares de euros", 1e3, "EUR"), ("above EUR 50 million", None, "EUR"),
        ("k l m", None, None), ("for internal use", None, None), ("Bank risk", None, None),
    ],
)  # fmt: skip
def test_units(text, multiplier, currency):
    assert UnitReader(VOCABULARY).unit_in(text) == (multiplier, currency)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("EAD-weighted average PD", "pd"), ("EAD post CRM and CCF", "ead"),
        ("Off-balance sheet gross exposure", "off_balance"), ("RWA density", "density"), ("Average weight", "density"),
        ("Risk weigh- ted exposure amount", "rwa"), ("Montant d'exposition pondéré après facteurs supplétifs", "rwa"),
        ("LGD moyenne, pondérée (%)", "lgd"),
        ("Risikopositionsgewichtete durchschnittliche Ausfallwahrscheinlichkeit", "pd"),
        ("Außerbilanzielle Risikopositionen", "off_balance"), ("Exposure weighted average CCF", "ccf"), ("EL", "el"),
    ],
)  # fmt: skip
def test_column_headings(heading, name):
    assert column_name(heading, VOCABULARY) == name


def token(text):
    return Token(text, 0, 0, 1, 1, Place())


@given(
    st.integers(0, 10**11),
    st.sampled_from([",.", ".,", " ,", " .", "'.", "’."]),
    st.sampled_from(["{}", "-{}", "({})", "−{}"]),
)
def test_figures_in_any_format(hundredths, separators, sign):
    text = sign.format(f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", separators)))
    number = read_number(token(text), decimal_mark([token(text), token("1" + separators[0] + "234")], []))
    assert (number.value, number.rounding) == (hundredths / (100 if sign == "{}" else -100), 0.005)


@pytest.mark.parametrize("text", ["1,409,3", "4\ufffd6", "12,34", "n/a", "–"])
def test_what_is_no_number(text):
    assert read_number(token(text), ".") is None


@pytest.mark.parametrize(
    ("pages", "metadata", "name"),
    [
        (["Imaginary Holdings plc\nPillar 3 Report", "Text"], [], "Imaginary Holdings plc"),
        (["Imaginary Banking Group Capital and Risk Report"], [], "Imaginary Banking Group"),
        (["Pillar 3", *["Text\nImaginary Group Pillar 3 Report 2024"] * 4], [], "Imaginary Group"),
        (["Informativa del Gruppo Inventato al 30 giugno"], [], "Gruppo Inventato"),
        (["Fiktive Bank, erfundene Zahlen\nFabelbank\nSäule-3-Bericht"], [], "Fabelbank"),
        (["Pillar 3"], ["Banque Imaginaire SA"], "Banque Imaginaire SA"),
        (["Pillar 3"], ["jsmith", "Microsoft Word - draft"], None),
        (["Submitted to the Bank of England by the Bank", "The Group"], [], None),
        (
            ["Contents", "The capital of Imaginary Financial Group (the Bank) is shown."],
            [],
            "Imaginary Financial Group",
        ),
        (["CAPITAL ADEQUACY\nXYZ PARIS", USES.format("XYZ Paris")], [], "XYZ Paris"),
        (["", USES.format("XYZ") + "\nSee www.xyzgroup.com"], [], "XYZ"),
        (["XYZ\nPillar 3", USES.format("XYZ UK") + "\nXYZ Group owns it.\nXYZ Group lends."], [], "XYZ UK"),
        (["RISK\nPillar 3", USES.format("risk")], [], None),
        (["", USES.format("BIS") + "\nSee www.bis.ch"], [], None),
    ],
)
def test_publisher(pages, metadata, name):
    assert find_publisher(pages, metadata, VOCABULARY) == name
