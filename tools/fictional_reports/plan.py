"""What a fictional report holds and how it looks, chosen by hand or at random."""

import random
from dataclasses import dataclass, replace
from datetime import date

from fictional_reports.wording import LANGUAGES, wording_file
from outputfloor.cr6 import COLUMNS

WHOLESALE = ("sovereign", "institution", "corporate", "corporate_sme", "specialised_lending")
RETAIL = ("residential", "residential_sme", "revolving", "retail_other", "retail_sme")

# The values of each setting. One that is listed twice is chosen twice as often.
CHOICES = {
    "bands": ("eight", "seventeen", "seventeen", "sub_bands_only"),
    "arrangement": ("separate", "separate", "stacked", "stacked", "split", "halves", "facing"),
    "rotation": ("none", "none", "none", "none", "page_90", "page_270", "text_up", "text_down"),
    "class_place": (
        "heading",
        "heading",
        "side",
        "side_top",
        "side_turned",
        "subtotal",
        "corner",
        "title",
        "every_row",
    ),
    "date_place": ("title", "corner", "above", "subtotal", "total", "year", "footer", "cover"),
    "unit_place": ("corner", "headings", "title", "above", "far"),
    "approach_place": ("title", "corner", "class", "section", "nowhere"),
    "font": ("Helvetica", "Times", "Vera", "Sans"),
    "rules": ("open", "rows", "grid", "zebra", "dark"),
    "align": ("right", "right", "right", "centre"),
    "nil": ("-", "–", "—", "0", ""),
    "negative": ("-{}", "({})", "–{}", "−{}", "\u2011{}", "\u00ad{}", "{}"),
    "space": (" ", "\u00a0", "\u202f", "gap"),
}
TRAPS = (
    "fake_bold", "tight_columns", "footnote_marks", "invisible_text", "clipped_text", "covered_text", "page_boxes",
    "encrypted", "drawn_by_column", "drawn_by_letter", "scaled_font", "inside_form", "watermark", "column_letters",
    "line_numbers", "rating_column", "grand_total", "empty_bands_left_out", "wrapped_labels", "percent_signs",
    "bare_continuation", "of_which", "ccr4", "cr9", "years_alternate", "provisions_on_subtotal",
)  # fmt: skip
# Each with its chance, before the plans that it does not fit drop it.
RARE_TRAPS = {
    "subtotal_first": 0.1, "unlabelled_subtotal": 0.1, "template_subtotal": 0.1, "class_under_group": 0.5,
    "rates_as_fractions": 0.1, "margin_tabs": 0.1,
}  # fmt: skip


@dataclass(frozen=True)
class Plan:
    """`portfolios` are (approach, exposure class), `dates` start with the report's own, and `size` scales the bank.

    `slip` is a class whose current subtotal misprints its density, as banks' own tables now and then do.
    """

    seed: int
    bank: str = "Imaginary Bank"
    language: str = "en"
    numbers: tuple[str, str] = (",", ".")
    currency: str = "EUR"
    multiplier: int = 10**6
    size: float = 1.0
    dates: tuple[date, ...] = (date(2025, 12, 31),)
    portfolios: tuple[tuple[str, str], ...] = (("airb", "corporate"), ("airb", "residential"))
    columns: tuple[str, ...] = COLUMNS
    bands: str = "eight"
    arrangement: str = "separate"
    rotation: str = "none"
    class_place: str = "heading"
    date_place: str = "above"
    unit_place: str = "corner"
    approach_place: str = "title"
    font: str = "Helvetica"
    rules: str = "rows"
    align: str = "right"
    nil: str = "-"
    negative: str = "({})"
    space: str = " "
    colour: str = "#1f3a5f"
    traps: frozenset[str] = frozenset()
    slip: str | None = None

    def dice(self, purpose: object) -> random.Random:
        """Each purpose has its own stream, so that changing one setting leaves the rest of the report as it was."""
        return random.Random(f"{self.seed} {purpose}")


def random_plan(seed: int, **fixed: object) -> Plan:
    dice = random.Random(seed)
    language = str(fixed.get("language", dice.choice(LANGUAGES)))
    words = wording_file(language)
    year = dice.randint(2019, 2027)
    dates = dice.choice((
        (date(year, 12, 31), date(year - 1, 12, 31)),
        (date(year, 12, 31), date(year, 6, 30)),
        (date(year, 6, 30), date(year - 1, 12, 31)),
    ))  # fmt: skip
    plan = Plan(
        seed,
        language=language,
        numbers=tuple(dice.choice(words["numbers"])),
        currency=dice.choice(words["currencies"]),
        multiplier=(multiplier := dice.choice((10**3, 10**6, 10**6, 10**6, 10**9))),
        size=dice.uniform(4, 9) if multiplier == 10**9 else dice.uniform(0.2, 3),
        dates=dates[: dice.randint(1, 2)],
        portfolios=_portfolios(dice),
        columns=_columns(dice),
        colour=dice.choice(("#1f3a5f", "#7a1f2b", "#1d5c46", "#333333")),
        traps=frozenset(trap for trap in TRAPS if dice.random() < 0.17),
        **{name: dice.choice(values) for name, values in CHOICES.items()},
    )
    rare = {trap for trap, chance in RARE_TRAPS.items() if plan.dice(trap).random() < chance}
    return make_fair(replace(plan, **({"traps": plan.traps | rare} | fixed)))


def _portfolios(dice: random.Random) -> tuple[tuple[str, str], ...]:
    chosen = dice.sample(WHOLESALE + RETAIL, dice.randint(2, 4))
    advanced = [("airb", name) for name in WHOLESALE + RETAIL if name in chosen]
    foundation = [("firb", name) for name in WHOLESALE if dice.random() < 0.12]
    return tuple(advanced + foundation)


def _columns(dice: random.Random) -> tuple[str, ...]:
    columns = list(COLUMNS)
    if dice.random() < 0.25:
        for column in dice.sample(("ccf", "obligors", "maturity", "el", "provisions", "density"), dice.randint(1, 3)):
            columns.remove(column)
    if dice.random() < 0.2:
        moved, after = dice.choice((("obligors", "off_balance"), ("lgd", "pd"), ("rwa", "ead"), ("el", "lgd")))
        if moved in columns:
            columns.remove(moved)
            columns.insert(columns.index(after) + 1, moved)
    return tuple(columns)


def make_fair(plan: Plan) -> Plan:
    """Undoes the combinations that would leave a careful reader, too, unable to tell a class, date or approach."""
    shared_header = plan.arrangement in ("stacked", "split")
    year_ends = all((day.month, day.day) == (12, 31) for day in plan.dates)
    approaches = {approach for approach, _ in plan.portfolios}
    remedies: list[tuple[bool, dict[str, object]]] = [
        (shared_header and plan.class_place in ("corner", "title"), {"class_place": "heading"}),
        (plan.arrangement == "split" and plan.class_place == "side_turned", {"class_place": "side"}),
        (plan.arrangement in ("halves", "facing"), {"rotation": "none"}),
        (len(plan.dates) > 1 and plan.date_place in ("footer", "cover"), {"date_place": "above"}),
        (plan.date_place == "year" and not year_ends, {"date_place": "corner"}),
        (plan.date_place == "total" and not shared_header, {"date_place": "subtotal"}),
        (plan.approach_place == "nowhere" and len(approaches) > 1, {"approach_place": "title"}),
        ("tight_columns" in plan.traps and plan.numbers[0] == " ", {"rules": "grid"}),
    ]
    for needed, remedy in remedies:
        plan = replace(plan, **remedy) if needed else plan
    label_is_needed = "subtotal" in (plan.class_place, plan.date_place)
    unfit = {
        "subtotal_first": plan.class_place != "heading" or label_is_needed,
        "unlabelled_subtotal": label_is_needed,
        "template_subtotal": plan.class_place == "subtotal",
        "class_under_group": plan.class_place != "heading"
        or plan.approach_place == "class"
        or "of_which" in plan.traps,
        "rates_as_fractions": "percent_signs" in plan.traps,
    }
    return replace(plan, traps=frozenset(trap for trap in plan.traps if not unfit.get(trap)))
