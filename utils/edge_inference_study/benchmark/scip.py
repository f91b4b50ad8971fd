# SPDX-License-Identifier: GPL-2.0-only
"""The whole problem as a mixed-integer cone program on SCIP: an independent optimum."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscipopt import Model, quicksum

from ..problem import Problem
from .formulation import Formulation, LeastPower


@dataclass(frozen=True)
class Bounds:
    """On the least total power. Both are infinite for an infeasible problem."""

    lower_w: float
    upper_w: float
    finished: bool
    seconds: float


def _add_cones(model: Model, problem: Problem) -> tuple[list[Any], Any]:
    """The SINR targets and power limits. Returns the beams' variables and the transmit power."""
    program = LeastPower(problem, problem.allowed, Formulation(quadratic=True)).program
    beams = [model.addVar(lb=None) for _ in program.cost]
    rows = iter(zip(program.matrix.toarray(), program.offset, strict=True))
    for size in program.cones:
        head, *tail = cone = [model.addVar(lb=None if index else 0) for index in range(size)]
        for variable, (row, offset) in zip(cone, rows, strict=False):
            terms = quicksum(row[column] * beams[column] for column in np.flatnonzero(row))
            model.addCons(variable + terms == offset)
        model.addCons(quicksum(x * x for x in tail) <= head * head)

    transmit_w = model.addVar()
    prices = program.squares.diagonal() / 2
    model.addCons(quicksum(p * x * x for p, x in zip(prices, beams, strict=True)) <= transmit_w)
    return beams, transmit_w


def _add_tasks(model: Model, problem: Problem, beams: list[Any]) -> Any:
    """The yes-or-no choices. Returns the compute and wake power."""
    stations, users = np.nonzero(problem.allowed)
    tasks = np.array([model.addVar(vtype="B") for _ in stations])
    groups = np.array(beams, object).reshape(len(tasks), -1)
    for task, station, group in zip(tasks, stations, groups, strict=True):
        reach = float(np.sqrt(problem.max_power_w[station])) * task
        for part in group:
            model.addCons(part <= reach)
            model.addCons(-part <= reach)
    for user in range(len(problem.target)):
        model.addCons(quicksum(tasks[users == user]) >= 1)

    costs = list(problem.compute_power_w[stations, users] * tasks)
    for station in np.unique(stations):
        awake, own = model.addVar(vtype="B"), tasks[stations == station]
        model.addCons(quicksum(own) <= float(problem.max_tasks[station]))
        for task in own:
            model.addCons(task <= awake)
        costs.append(float(problem.wake_power_w[station]) * awake)
    return quicksum(costs)


def least_total_power(problem: Problem, time_limit_s: float) -> Bounds:
    if not problem.allowed.any(axis=0).all():
        return Bounds(np.inf, np.inf, finished=True, seconds=0.0)
    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": time_limit_s, "limits/gap": 1e-5, "numerics/feastol": 1e-7})
    beams, transmit_w = _add_cones(model, problem)
    model.setObjective(transmit_w + _add_tasks(model, problem, beams))
    model.optimize()
    if model.getStatus() == "userinterrupt":
        raise KeyboardInterrupt
    lower_w, upper_w = (
        np.inf if model.isInfinity(bound) else bound
        for bound in (model.getDualbound(), model.getPrimalbound())
    )
    finished = model.getStatus() in ("optimal", "gaplimit", "infeasible")
    return Bounds(lower_w, upper_w, finished, model.getSolvingTime())
