"""How the study names a portfolio: its asset class, its view, and the row that averages the lenders."""

from outputfloor.cr6 import ExposureClass

# Each asset class of the study, and the CR6 exposure class that it is drawn from.
ASSET_CLASSES: dict[str, ExposureClass] = {
    "corporate": "corporate",
    "sme": "corporate_sme",
    "residential": "residential",
    "retail_other": "retail_other",
}
RETAIL_ASSET_CLASSES = ("residential", "retail_other")
VIEWS = ("all", "performing", "top")
SECURITISED_VIEWS = ("performing", "top")
AVERAGE = "Average"
# A pool that covers less than this of its class is pointed out.
MOST_OF_A_CLASS = 0.5
APPROACHES = {"airb": "A-IRB", "firb": "F-IRB"}

ASSET_CLASS_NOUNS = {
    "corporate": "corporate loans",
    "sme": "SME loans",
    "residential": "residential mortgages",
    "retail_other": "other retail loans",
}
