"""A Pyomo model that is written one variable and one rule at a time, where any term may turn out to be a constant."""

from typing import Any

from pyomo.core import ConcreteModel, ConstraintList, Integers, Objective, Reals, VarList, value

Term = Any  # a number, a Pyomo variable or a linear expression


class Linear:
    def __init__(self) -> None:
        self.pyomo = ConcreteModel()
        self.pyomo.variables, self.pyomo.rules = VarList(), ConstraintList()
        self.impossible = False
        self.variable(0)  # HiGHS takes a model with no variable for empty, whatever its rules say

    def variable(self, most: float = 1, whole: bool = True) -> Term:
        """A variable from 0 to `most`; by default a binary."""
        variable = self.pyomo.variables.add()
        variable.domain, variable.bounds = Integers if whole else Reals, (0, most)
        return variable

    def require(self, rule: Term) -> None:
        if rule is False:
            self.impossible = True
        elif rule is not True:
            self.pyomo.rules.add(rule)

    def minimise(self, score: Term) -> None:
        self.pyomo.score = Objective(expr=score)


def solved(term: Term) -> int:
    return round(value(term))
