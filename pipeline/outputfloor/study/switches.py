"""The scenario's switches that decide which formula a figure gets, and so never appear in the formula itself."""

from outputfloor.scenarios import Scenario, Setting

_SENIOR_WEIGHT = ("tranche_floor.kind", "resilient.test", "structure.senior_cap")
_SA_P = ("sec_sa.p_rule", "transitional.sec_sa_last_year")
_SRT_SHARE = ("srt.test", "srt.allocation")
_SWITCHES = {
    "pool_rw_sa": (
        "{asset_class}.mapping",
        "{asset_class}.method",
        "{asset_class}.supporting_factor",
        "{asset_class}.low_pd_limit",
        "transitional.{relief}_last_year",
    ),
    "k_sa": ("transitional.relief_in_k_sa",),
    "sa_p_senior": _SA_P,
    "sa_p_non_senior": _SA_P,
    "irb_attachment": ("structure.attachment", "sec_irba.formula"),
    "sa_attachment": ("structure.attachment", "sec_sa.formula"),
    "senior_rw_irb": _SENIOR_WEIGHT,
    "senior_rw_sa": _SENIOR_WEIGHT,
    "sa_senior_rw": _SENIOR_WEIGHT,
    "srt_share_irb": _SRT_SHARE,
    "srt_share_sa": _SRT_SHARE,
    "srt_sa": ("srt.under_sa",),
}


def switches(scenario: Scenario, asset_class: str, figure: str) -> list[Setting]:
    relief = "mortgage" if asset_class == "residential" else asset_class
    keys = (template.format(asset_class=asset_class, relief=relief) for template in _SWITCHES.get(figure, ()))
    return [
        scenario.settings[key]
        for key in keys
        if key in scenario.settings and scenario[key] is not None and scenario.is_active(key)
    ]
