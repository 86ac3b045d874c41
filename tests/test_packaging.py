import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement

from support.editions import read_csv

ROOT = Path(__file__).resolve().parents[1]


def test_a_wheel_installed_elsewhere_builds_the_sample_from_any_folder(tmp_path):
    def run(*command, **options):
        done = subprocess.run(
            [sys.executable, *command], capture_output=True, encoding="utf-8", cwd=tmp_path, **options
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    run("-m", "pip", "install", "--no-deps", "--no-index", "--target", tmp_path / "site", *tmp_path.glob("*.whl"))
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    where = run("-c", "from outputfloor.bundled_files import DATA; print(DATA)", env=environment)
    assert Path(where.strip()).is_relative_to(tmp_path)
    run("-m", "outputfloor", "build", "sample", "--out", "out", "--no-pdf", env=environment)
    portfolios = read_csv(tmp_path / "out/results/portfolios.csv")
    assert len({row["lender"] for row in portfolios}) == 8
    assert {row["asset_class"] for row in portfolios} == {"corporate", "sme", "residential", "retail_other"}


def locked():
    requirements = map(Requirement, (ROOT / "requirements.lock").read_text().splitlines())
    return {
        requirement.name: requirement
        for requirement in requirements
        if not requirement.marker or requirement.marker.evaluate()
    }


def test_the_lock_pins_every_dependency():
    wanted = {Requirement(line).name for line in distribution("outputfloor").requires}
    assert wanted <= set(locked())
    assert all(re.fullmatch(r"==[\w.]+", str(each.specifier)) and not each.url for each in locked().values())


def test_no_dependency_is_only_under_the_gpl():
    for name in locked():
        metadata = distribution(name).metadata
        classifiers = [line for line in metadata.get_all("Classifier", []) if line.startswith("License ::")]
        choices = classifiers or (metadata.get("License-Expression") or "").split(" OR ")
        assert any(not re.search(r"\bA?GPL", choice) for choice in choices), name
