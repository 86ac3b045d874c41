import pytest
from PIL import Image

from outputfloor.edition.model import Branding
from outputfloor.report import write_report
from support.reports import portfolio, study_of


@pytest.fixture(scope="session")
def awkward_name():
    return '=Zeta <img src=x> & "Söhne" {{ 1 }} $a$'


@pytest.fixture(scope="session")
def branded_report(tmp_path_factory, awkward_name):
    """The folder of a whole report with every mark, a logo and commentary, and the messages from writing it."""
    edition, out = tmp_path_factory.mktemp("edition"), tmp_path_factory.mktemp("report")
    Image.new("RGB", (120, 40), "teal").save(edition / "logo.png")
    files = {
        "commentary/foreword.md": "A word from our chair.",
        "commentary/srt.md": "We note a weight of {{ sme/Average/top/pool_rw_irb }}.",
        "commentary/recommendations.md": "Halve p.",
        "commentary/nowhere.md": "Lost.",
        "market/market.toml": "",
    }
    for name, text in files.items():
        (edition / name).parent.mkdir(exist_ok=True)
        (edition / name).write_text(text, "utf-8")
    study = study_of(
        portfolio(lender="Middle", rw=0.5),
        portfolio(lender=awkward_name, rw=1.1),
        portfolio(lender="Silent", rw=0.6, pd=None),
        portfolio(lender="Älpha", rw=0.2),
        scenario="half-p",
        folder=edition,
        fictional=True,
        branding=Branding("The League", edition / "logo.png", "#005a46", "#ffd700", draft=True),
    )
    return out, write_report(study, out, pdf=True)
