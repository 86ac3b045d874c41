"""Deal files for tests, and the supervisory formula written apart from the product's."""

from math import exp

import tomlkit

from outputfloor.deals.analysis import analyse_deal

SA_POOL = {"amount": 1000, "risk_weight_sa": 1.0, "w": 0}
IRB_POOL = SA_POOL | {"type": "wholesale", "risk_weight_irb": 0.5, "pd": 0.01, "lgd": 0.4, "n": 100}


def formula(attachment, detachment, k, p):
    """CRR Art. 259(1), before any floor."""
    if detachment <= k:
        return 12.5
    a, upper, lower = -1 / (p * k), detachment - k, max(attachment - k, 0)
    return 12.5 * (max(k - attachment, 0) + (exp(a * upper) - exp(a * lower)) / a) / (detachment - attachment)


def stack(*points, retained, ratings=(), start=0):
    """Tranches from the senior down, between the points given from the top down."""
    edges = [1, *points, start]
    return [
        {"name": f"T{rank}", "attachment": edges[rank + 1], "detachment": edges[rank], "retained": share, "maturity": 5}
        | ({"rating": ratings[rank]} if rank < len(ratings) else {})
        for rank, share in enumerate(retained)
    ]


def write_deal(folder, pool, tranches, **settings):
    path = folder / "deal.toml"
    path.write_text(tomlkit.dumps({"name": "Test", **settings, "pool": pool, "tranche": tranches}), encoding="utf-8")
    return path


def analysed(folder, pool, tranches, **settings):
    return analyse_deal(write_deal(folder, pool, tranches, **settings))


def weights(analysis, approach=None):
    tranches = analysis["tranches"]
    return [(tranche["approaches"][approach] if approach else tranche)["risk_weight"] for tranche in tranches]
