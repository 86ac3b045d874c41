"""The figures of the risk model, each from the Average row of a performing pool and the paper's parameters."""

from outputfloor.errors import InputError
from outputfloor.lineage.figures import Figure
from outputfloor.lineage.steps import Note, Owner, Source, Step, number, shown
from outputfloor.lineage.workings import Workings
from outputfloor.portfolios import AVERAGE
from outputfloor.rules.provisions import rule_file
from outputfloor.study.metrics import RISK_MODEL_METRICS
from outputfloor.study.risk_model import VIEW, AveragePool, senior_floors

# Each figure's formula and its inputs. The report's appendix on the model has the mathematics.
_FORMULAS = {
    "fitted_p": ("best_fit({0}, {1}, {2}, {3}, {4})", ("k_irb", "lgd", "rho", "rho_star", "surcharge")),
    "irb_scaling_factor": ("(1 + {0}) / (1 + {1})", ("surcharge", "fitted_p")),
    "sa_scaling_factor": ("{0} × {1} / {2}", ("irb_scaling_factor", "k_irb", "k_sa")),
    "basel_rho": ("correlation({0})", ("pd",)),
    "unexpected_loss": ("{1} × (stressed_pd({0}, {2}) − {0})", ("pd", "lgd", "basel_rho")),
    "capital_floor": (
        "senior_capital({0} × {1}, {2}, {3}, {4}, {5})",
        ("multiple", "unexpected_loss", "pd", "lgd", "rho", "rho_star"),
    ),
    "floor_share": ("{0} / {1}", ("capital_floor", "unexpected_loss")),
}
_DEFINITIONS = {
    "fitted_p": "best_fit(…) is the p, in steps of 0.01, whose thin tranches above K are nearest to the model's",
    "basel_rho": "correlation(pd) is that of the IRB formula for corporate loans",
    "unexpected_loss": "stressed_pd(pd, rho) is the default rate at the IRB formula's confidence level",
    "capital_floor": "senior_capital(a, …) is the one-year model's capital per unit of the tranche from a to 1",
}
_CHOICES = {
    "surcharge": "The capital that all the tranches need beyond the pool's own",
    "multiple": "The multiple of unexpected loss at which the senior tranche attaches",
}
_BORROWED = Note("method", "The pool is assumed to have the correlations of the paper's nearest type of asset.")


def explain_model(figure: Figure, workings: Workings) -> Step:
    pool = AveragePool.of(workings.calculation)
    choice = next(name for name in _CHOICES if name in figure.row)
    chosen = float(figure.row[choice])
    found = pool.fit(chosen) if choice == "surcharge" else senior_floors(pool.parameters, pool.scenario).get(chosen)
    if found is None:
        raise InputError(f"this release has no floor at a multiple of {chosen:g}. Build the edition again.")
    values = {"rho": pool.parameters.rho, "rho_star": pool.parameters.rho_star} | found._asdict()
    owner = Owner(pool.asset_class, AVERAGE, VIEW)
    steps = {name: workings.figure(None, name) for name in ("pd", "lgd", "k_irb", "k_sa")}
    steps[choice] = Step(choice, chosen, shown(chosen, "number"), _CHOICES[choice])
    for name, value in values.items():
        unit, meaning = RISK_MODEL_METRICS[name]
        step = steps[name] = Step(name, number(value), shown(number(value), unit), meaning, owner)
        if name in _FORMULAS:
            step.formula, inputs = _FORMULAS[name]
            step.inputs = [steps[each] for each in inputs]
            step.notes = (Note("definition", _DEFINITIONS[name]),) if name in _DEFINITIONS else ()
        else:
            step.source = Source(rule_file("risk_model")["paper"], name, f"{value:g}", owner=owner)
            step.notes = (_BORROWED,)
    return steps[figure.metric]
