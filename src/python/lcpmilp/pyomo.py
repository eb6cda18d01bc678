"""Registers the solver "lcp" with Pyomo: import this module, and call SolverFactory("lcp").

It runs the lcp command as SolverFactory("asl:lcp") does. It also reports the bound and the kind of limit in the results,
and lets a model with complementarity conditions be solved again without Pyomo's warnings.
"""
from __future__ import annotations

import os
from typing import Any

from pyomo.core import Block, Objective, maximize
from pyomo.gdp import Disjunct
from pyomo.mpec import Complementarity
from pyomo.opt import SolverFactory, TerminationCondition
from pyomo.solvers.plugins.solvers.ASL import ASL

# What Pyomo adds to a condition each time it writes the model.
_ADDED = ("c", "bc", "bv", "e", "v")
_BOUND, _GAP = "bestbound", "absmipgap"
_LIMITS = {
    401: TerminationCondition.userInterrupt, 471: TerminationCondition.userInterrupt,
    402: TerminationCondition.maxTimeLimit, 472: TerminationCondition.maxTimeLimit,
}


class Lcp(ASL):  # type: ignore[misc]
    """The lcp on the path, or the one that the variable LCPMILP_COMMAND or the keyword `executable` names."""

    def __init__(self, **keywords: Any) -> None:
        if os.environ.get("LCPMILP_COMMAND"):
            keywords.setdefault("executable", os.environ["LCPMILP_COMMAND"])
        super().__init__(**{**keywords, "type": "lcp"})
        self.options.solver = "lcp"
        self._metasolver = False
        self._is_maximised = False

    def _presolve(self, *models: Any, **keywords: Any) -> None:
        if hasattr(models[0], "component_data_objects"):
            _forget_last_solve(models[0])
            self._is_maximised = any(each.sense == maximize for each in models[0].component_data_objects(Objective, active=True))
        super()._presolve(*models, **{**keywords, "suffixes": [*keywords.get("suffixes", ()), _BOUND, _GAP]})

    def _postsolve(self) -> Any:
        results = super()._postsolve()
        results.solver.termination_condition = _LIMITS.get(results.solver.id, results.solver.termination_condition)
        figures = results.solution(0).objective.values() if len(results.solution) else ()
        for figure in figures:
            proved, reached = ("upper_bound", "lower_bound") if self._is_maximised else ("lower_bound", "upper_bound")
            setattr(results.problem, proved, figure[_BOUND])
            if _GAP in figure:
                setattr(results.problem, reached, figure[_BOUND] + (-figure[_GAP] if self._is_maximised else figure[_GAP]))
        return results


def _forget_last_solve(model: Any) -> None:
    for condition in model.component_data_objects(Complementarity, active=True, descend_into=(Block, Disjunct)):
        for name in _ADDED:
            condition.del_component(name)


SolverFactory.register("lcp", doc="LcpMilp, a global solver for complementarity problems")(Lcp)
