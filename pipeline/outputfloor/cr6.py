"""What every CR6 table shares: its PD bands, columns, approaches and exposure classes."""

from typing import Literal, NamedTuple, get_args

Approach = Literal["airb", "firb"]
Status = Literal["ok", "warning", "failed"]
ExposureClass = Literal[
    "sovereign", "public_sector", "institution", "equity",
    "corporate", "corporate_sme", "specialised_lending", "purchased_receivables",
    "residential", "residential_sme", "revolving", "retail_other", "retail_sme",
    "total", "other",
]  # fmt: skip

STATUSES: tuple[Status, ...] = get_args(Status)
APPROACHES: tuple[Approach, ...] = get_args(Approach)
EXPOSURE_CLASSES: tuple[ExposureClass, ...] = get_args(ExposureClass)

# The twelve figure columns, in the template's order.
COLUMNS = (
    "on_balance", "off_balance", "ccf", "ead", "pd", "obligors",
    "lgd", "maturity", "rwa", "density", "el", "provisions",
)  # fmt: skip
AMOUNT_COLUMNS = ("on_balance", "off_balance", "ead", "rwa", "el", "provisions")
RATE_COLUMNS = ("ccf", "pd", "lgd", "density")


class Band(NamedTuple):
    """A PD range, as fractions with the lower bound included. A sub-band names the band that contains it."""

    name: str
    lower: float
    upper: float
    parent: str | None = None


DEFAULT = "default"
SUBTOTAL = "subtotal"

# In printed order, each band followed by its sub-bands.
BANDS = {
    band.name: band
    for band in (
        Band("0.00-0.15", 0.0, 0.0015),
        Band("0.00-0.10", 0.0, 0.001, "0.00-0.15"),
        Band("0.10-0.15", 0.001, 0.0015, "0.00-0.15"),
        Band("0.15-0.25", 0.0015, 0.0025),
        Band("0.25-0.50", 0.0025, 0.005),
        Band("0.50-0.75", 0.005, 0.0075),
        Band("0.75-2.50", 0.0075, 0.025),
        Band("0.75-1.75", 0.0075, 0.0175, "0.75-2.50"),
        Band("1.75-2.50", 0.0175, 0.025, "0.75-2.50"),
        Band("2.50-10.00", 0.025, 0.1),
        Band("2.50-5.00", 0.025, 0.05, "2.50-10.00"),
        Band("5.00-10.00", 0.05, 0.1, "2.50-10.00"),
        Band("10.00-100.00", 0.1, 1.0),
        Band("10.00-20.00", 0.1, 0.2, "10.00-100.00"),
        Band("20.00-30.00", 0.2, 0.3, "10.00-100.00"),
        Band("30.00-100.00", 0.3, 1.0, "10.00-100.00"),
        Band(DEFAULT, 1.0, 1.0),
    )
}
PARENT_BANDS = tuple(name for name, band in BANDS.items() if band.parent is None)
