import json
import pickle

import pytest

import scenario_reference
from outputfloor.errors import InputError
from outputfloor.scenarios import load_scenario, restore_scenario, save_scenario, shipped_scenarios
from outputfloor.scenarios.display import as_own_file
from outputfloor.scenarios.keys import keys
from support.commands import run


def load(folder, text, name="mine.toml", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return load_scenario(name, folder)


def values(scenario):
    return {key: scenario[key] for key in keys()}


@pytest.mark.parametrize("name", shipped_scenarios())
def test_a_shipped_scenario_cites_every_value_and_survives_storage(name, tmp_path):
    scenario = load_scenario(name)
    assert not [setting.key for setting in scenario.settings.values() if setting.source.startswith("set in")]
    save_scenario(scenario, tmp_path / "saved.json")
    assert restore_scenario(tmp_path / "saved.json") == scenario == pickle.loads(pickle.dumps(scenario))
    copy = load(tmp_path, as_own_file(scenario))
    assert (values(copy), copy.labels) == (values(scenario), scenario.labels)


def test_labels_follow_the_values_in_use():
    labels = {name: load_scenario(name).labels for name in shipped_scenarios()}
    assert [name for name in labels if not labels[name]] == ["study", "eu-crr3", "switzerland", "uk"]
    assert [name for name in labels if "unverified" in labels[name]] == ["eu-2025-proposal", "us-ssfa"]
    assert load_scenario("uk").with_values({"sec_sa.p_rule": "formula"}).labels == ("proposed",)


def test_own_scenario_lists_only_what_differs(tmp_path):
    text = 'extends = "EU-CRR3"\n[sec_sa]\np = 0.7\nfloor_senior = { value = "12.5%", source = "Our létter" }\n'
    scenario = load(tmp_path, text, encoding="utf-16")
    assert values(scenario) == values(load_scenario("eu-crr3")) | {"sec_sa.p": 0.7, "sec_sa.floor_senior": 0.125}
    cited = [(setting.source, setting.mark) for setting in scenario.own_settings]
    assert cited == [("set in mine.toml", "assumption"), ("Our létter", "assumption")]


def test_a_file_extends_another_beside_it(tmp_path):
    (tmp_path / "inner").mkdir()
    load(tmp_path, "sme.n = 40", "inner/base.toml")
    scenario = load(tmp_path, 'extends = "base.toml"\ncorporate.n = 30', "inner/top.toml")
    assert (scenario.name, scenario["sme.n"], scenario["corporate.n"]) == ("top", 40, 30)


def test_own_scenario_cannot_pass_for_a_shipped_one_or_escape_its_folder(tmp_path):
    assert load(tmp_path, "sme.n = 40", "study.toml").name == "study-edited"
    assert load(tmp_path, 'name = "../../my view"').name == "my-view"


@pytest.mark.parametrize(
    ("text", "place", "advice"),
    [
        ("[sec_sa]\nscaling_facter = 1", "sec_sa.scaling_facter", "Did you mean 'scaling_factor'?"),
        ("[secsa]\np = 1", "secsa", "Did you mean 'sec_sa'?"),
        ("maturity = 3", "maturity", "belongs under [structure]"),
        ("[sme]\nextends = 'uk'", "sme.extends", "top of the file"),
        ("sme = 3", "sme", "must be a table"),
        ("extends = 'eu-crr'", "extends", "Did you mean 'eu-crr3'?"),
        ("extends = 'mine.toml'", "extends", "cannot extend itself"),
        ("format = 2", "format", "reads 1"),
        ("# nothing", None, "is empty"),
        ("title = 3", "title", "text in quotes"),
        ("structure.maturity = 7", "structure.maturity", "nearest valid value is 5"),
        ("sec_sa.p = -1", "sec_sa.p", "nearest valid value is 0"),
        ("sec_sa.p = nan", "sec_sa.p", "must be a number"),
        ("sec_sa.p = true", "sec_sa.p", "must be a number"),
        ("sec_sa.p = 'none'", "sec_sa.p", "must be a number"),
        ("sec_sa.floor_senior = 15", "sec_sa.floor_senior", "for 15% write 0.15"),
        ("structure.top_pd_limit = 0.03", "structure.top_pd_limit", "nearest valid value is 0.025"),
        ("corporate.mapping = 'metod_2'", "corporate.mapping", "Did you mean 'method_2'?"),
        ("corporate.method_1 = [1, 1]", "corporate.method_1", "needs 7 values"),
        ("output_floor.percentages = [0.7, 0.5]", "output_floor.percentages", "0.5 follows 0.7"),
        ("output_floor.percentages = []", "output_floor.percentages", "one or more"),
        ("srt.under_sa = 'perhaps'", "srt.under_sa", "true or false"),
        ("mortgage_floor.pool_countries = ['UK']", "mortgage_floor.pool_countries", "'GB'"),
        ("sec_sa.p = { valu = 1 }", "sec_sa.p.valu", "Did you mean 'value'?"),
        ("sec_sa.p = { value = 1, mark = 'verifed' }", "sec_sa.p.mark", "Did you mean 'verified'?"),
        ("sec_irba.p_cap = 0.2", "sec_irba.p_cap", "nearest valid value is 0.3"),
        ("residential.ltv = [0.5, 0.9]", "residential.ltv_shares", "needs 2 values"),
        ("transitional.sec_sa_last_year = 2030", "transitional.sec_sa_last_year", "output_floor.first_year"),
        ("sec_sa.formula = 'pcma'", "pcma.steps", "extend 'pcma'"),
        ("extends = 'european-ssfa'\neuropean_ssfa.adjustment_factor = 1.5", "european_ssfa.adjustment_factor", "1.4"),
        ("structure.attachment = 'resilient'", "structure.attachment", "resilient.test"),
        ("corporate.flat_weight = 0.9", "corporate.flat_weight", "no effect unless corporate.mapping is flat"),
        ("residential.ltv = 0.9", "residential.ltv", "no effect unless residential.method"),
        ("pcma.steps = [1, 4]", "pcma.steps", "no effect unless sec_irba.formula is pcma or sec_sa.formula is pcma"),
    ],
)
def test_a_mistake_is_refused_by_name(tmp_path, text, place, advice):
    with pytest.raises(InputError) as refusal:
        load(tmp_path, text)
    assert (refusal.value.file.name, refusal.value.place) == ("mine.toml", place)
    assert advice in refusal.value.cause


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2}', '{"format": 1, "settings": [{}]}'])
def test_a_damaged_stored_scenario_is_refused(tmp_path, text):
    (tmp_path / "saved.json").write_text(text)
    with pytest.raises(InputError, match=r"saved\.json"):
        restore_scenario(tmp_path / "saved.json")


def test_the_command_lists_shows_and_refuses():
    listing = run("scenarios").stdout.splitlines()
    assert [line.split()[0] for line in listing] == shipped_scenarios()
    assert any(line.startswith("eu-2025-proposal") and "(proposed, unverified)" in line for line in listing)
    shown = run("scenarios", "eu-crr3").stdout
    assert "transitional.sec_sa_p_stc = 0.25  [secondary]" in shown
    assert "Source: CRR Art. 465(13)." in shown
    assert json.loads(run("scenarios", "uk", "--json").stdout)["name"] == "uk"
    refused = run("scenarios", "half_p")
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "Did you mean 'half-p'?" in refused.stderr


def test_the_reference_in_the_docs_is_in_step():
    page = scenario_reference.PAGE.read_text(encoding="utf-8")
    assert page == scenario_reference.reference(), "Run tools/scenario_reference.py"


def test_the_docs_own_scenario_loads(tmp_path):
    page = scenario_reference.PAGE.with_name("scenarios.md").read_text(encoding="utf-8")
    example = page.split("```toml\n")[1].split("```")[0]
    assert load(tmp_path, example)["sec_sa.p"] == 0.6
