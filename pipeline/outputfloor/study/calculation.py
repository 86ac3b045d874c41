"""One group of pools under one scenario: the formulas, and their values on demand."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from outputfloor.capital.arrays import Floats
from outputfloor.scenarios import Scenario
from outputfloor.scenarios.terms import MISSING, Evaluation
from outputfloor.study.average_model import AverageModel
from outputfloor.study.groups import Group
from outputfloor.study.lender_model import LenderModel


class Calculation:
    def __init__(self, group: Group, scenario: Scenario) -> None:
        self.group, self.scenario = group, scenario
        self.lender_model = LenderModel(scenario, group.asset_class, group.view)
        self.average_model = AverageModel(scenario, self.lender_model.sheets)
        self._inputs = group.inputs_under(scenario)
        self.value = self.evaluation()

    def evaluation(
        self, rules: Mapping[str, Floats] | None = None, rows: NDArray[np.intp] | slice = slice(None)
    ) -> Evaluation:
        """A fresh one, with some rule values replaced or for some lenders only."""
        return Evaluation({name: values[rows] for name, values in self._inputs.items()}, rules)

    def of_lenders(self, name: str, year: int | None = None) -> Floats:
        """A value for each lender; NaN if the view has no such figure."""
        node = self.lender_model.sheets.of_year(year).get(name, MISSING)
        return np.broadcast_to(self.value(node), len(self.group.pools))

    def of_average(self, name: str, year: int | None = None) -> float:
        return self.value(self.average_model.sheets.of_year(year).get(name, MISSING)).item()

    def members(self, name: str) -> NDArray[np.bool_]:
        """Which lenders are behind the average of a figure."""
        return self.value(self.average_model.members(name)) == 1
