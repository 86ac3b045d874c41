"""A deal's analysis in the terminal, and as a note."""

from pathlib import Path

from outputfloor.deals.analysis import Analysis
from outputfloor.deals.structure_chart import Structure
from outputfloor.deals.summary import findings, subtitle
from outputfloor.deals.tables import rules_table, sections
from outputfloor.typesetting.charts import Chart
from outputfloor.typesetting.note import Note, write_note
from outputfloor.typesetting.terminal import Terminal

_LEVELS = {"sec-irba": "K for SEC-IRBA", "sec-sa": "K for SEC-SA"}


def show_deal(analysis: Analysis) -> None:
    terminal = Terminal()
    terminal.heading(analysis["name"] + " (fictional)" * analysis["fictional"])
    terminal.paragraph(f"{subtitle(analysis)}\n")
    for sentence in [*findings(analysis), *(f"Warning: {warning}" for warning in analysis["warnings"])]:
        terminal.paragraph(sentence)
    for section in sections(analysis):
        for table in section.tables:
            terminal.show(table)
    if doubtful := [rule for rule in analysis["rules"] if rule["caveat"]]:
        terminal.heading("Rules relied on that are not verified law")
        for rule in doubtful:
            terminal.paragraph(f"- {rule['text']} ({rule['source']}: {rule['caveat']})")


def write_deal_note(analysis: Analysis, target: Path) -> list[str]:
    """A PDF or an HTML page, as the name says. Returns messages for the user."""
    context = {
        "findings": list(findings(analysis)),
        "warnings": analysis["warnings"],
        "structure": _structure(analysis),
        "sections": sections(analysis),
        "rules": rules_table(analysis),
    }
    note = Note(analysis["name"], "deal/note.html", context, subtitle(analysis), fictional=analysis["fictional"])
    target.parent.mkdir(parents=True, exist_ok=True)
    return write_note(note, pdf=target) if target.suffix.lower() == ".pdf" else write_note(note, html=target)


def _structure(analysis: Analysis) -> Chart:
    weights = analysis["tranches"][0]["approaches"]
    levels = {name: min(weights[approach]["k"], 1) for approach, name in _LEVELS.items() if approach in weights}
    note = "Heights are shares of the pool. A zigzag marks where the senior tranche is drawn short."
    return Chart("structure", "The capital structure", [Structure(analysis["tranches"], levels)], [note])
