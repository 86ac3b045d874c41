"""What the results say: directions, ranges, counts and years, for the templates to put into words."""

from outputfloor.report.findings.effects import Effect, Outlook, agreement, effect, outcome_of, outlook, rises
from outputfloor.report.findings.naming import name_deals, name_views, partly_modelled
from outputfloor.report.findings.ranges import extremes
from outputfloor.report.findings.risk_transfer import has_market, irb_pass_rate, passes, relief_moves, thickening
from outputfloor.report.findings.timing import first_to_bind, floored_lenders, switches
from outputfloor.report.findings.trials import robustness

__all__ = [
    "Effect",
    "Outlook",
    "agreement",
    "effect",
    "extremes",
    "first_to_bind",
    "floored_lenders",
    "has_market",
    "irb_pass_rate",
    "name_deals",
    "name_views",
    "outcome_of",
    "outlook",
    "partly_modelled",
    "passes",
    "relief_moves",
    "rises",
    "robustness",
    "switches",
    "thickening",
]
