# SPDX-License-Identifier: GPL-2.0-only
"""The paper's algorithms on a general conic solver."""

from dataclasses import dataclass

import numpy as np

from ..problem import Complexes, Flags, Problem, Reals
from .formulation import Formulation, LeastPower, Reweighting
from .solvers import ConicSolver

SHARPNESS = 100.0  # the paper's p
PROXIMAL_WEIGHT = 0.1  # the paper's beta


@dataclass(frozen=True)
class Recipe:
    """A solver with its settings, and how a problem is put to it."""

    solver: ConicSolver
    formulation: Formulation


@dataclass(frozen=True)
class Method:
    """A recipe for each of the two convex problems."""

    fixed_tasks: Recipe
    stage_one: Recipe

    def seconds(self) -> float:
        """Spent in the solvers so far."""
        return self.fixed_tasks.solver.seconds + self.stage_one.solver.seconds


@dataclass(frozen=True)
class LogSumAnswer:
    tasks: Flags
    beams: Complexes
    objective_trace: list[float]


def least_power_beams(method: Method, problem: Problem, tasks: Flags) -> Complexes | None:
    if not tasks.any(axis=0).all():
        return None
    model = LeastPower(problem, tasks, method.fixed_tasks.formulation)
    solution = method.fixed_tasks.solver.solve(model.program)
    return None if solution is None else model.beams(solution)


def log_sum(
    method: Method, problem: Problem, coordinated: Complexes, reweightings: int
) -> LogSumAnswer:
    """All three stages, from the coordinated beams."""
    rho = np.sqrt(problem.compute_power_w / problem.efficiency[:, None])
    norms, trace = _sparsify(method, problem, coordinated, rho, reweightings)
    with np.errstate(divide="ignore", invalid="ignore"):
        priority = np.linalg.norm(problem.channel, axis=2) * norms / rho
    priority[rho == 0] = np.inf
    return LogSumAnswer(*_shortest_prefix(method, problem, coordinated, priority), trace)


def _sparsify(
    method: Method, problem: Problem, beams: Complexes, rho: Reals, reweightings: int
) -> tuple[Reals, list[float]]:
    """Stage 1: the groups' last norms, and the objective after each reweighting."""
    weights, norms = np.ones_like(rho), np.linalg.norm(beams, axis=2)
    model = Reweighting(problem, PROXIMAL_WEIGHT, method.stage_one.formulation)
    trace: list[float] = []
    for iteration in range(reweightings):
        solution = method.stage_one.solver.solve(
            model.program(weights, beams),
            only_cost_changed=model.only_cost_changes and iteration > 0,
        )
        if solution is None:
            break
        beams = model.beams(solution)
        norms = np.linalg.norm(beams, axis=2)
        weights = rho / (norms + 1 / SHARPNESS)
        trace.append(float(np.sum(rho * np.log1p(SHARPNESS * norms))))
    return norms, trace


def _shortest_prefix(
    method: Method, problem: Problem, coordinated: Complexes, priority: Reals
) -> tuple[Flags, Complexes]:
    """Stages 2 and 3, by bisection: a longer prefix of a feasible one is feasible too."""
    order = np.argsort(-priority, axis=None, kind="stable")
    order = order[problem.allowed.flat[order]]
    best = problem.allowed, coordinated
    too_short, long_enough = len(problem.target) - 1, len(order)
    while too_short + 1 < long_enough:
        length = (too_short + long_enough) // 2
        tasks = np.zeros(priority.shape, bool)
        tasks.flat[order[:length]] = True
        beams = least_power_beams(method, problem, tasks)
        if beams is None:
            too_short = length
        else:
            long_enough, best = length, (tasks, beams)
    return best
