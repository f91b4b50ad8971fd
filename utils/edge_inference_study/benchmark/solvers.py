# SPDX-License-Identifier: GPL-2.0-only
"""The general conic solvers behind one interface."""

import time
from abc import ABC, abstractmethod
from typing import Any

import clarabel
import ecos
import numpy as np
import qoco
import scs

from ..problem import Reals
from .formulation import ConeProgram

# The solution, if one was found, and the seconds that the solver reports.
Outcome = tuple[Reals | None, float]


class ConicSolver(ABC):
    """Solves cone programs, and adds up the time that the solver itself takes."""

    def __init__(self, tolerance: float, **settings: object) -> None:
        self.seconds = 0.0
        self._tolerance = tolerance
        self._settings = settings
        self._workspace: Any = None

    def solve(self, program: ConeProgram, *, only_cost_changed: bool = False) -> Reals | None:
        """With `only_cost_changed` since the last program, its set-up is used again."""
        start = time.perf_counter()
        solution, reported = self._again(program) if only_cost_changed else self._afresh(program)
        # Some solvers report the first set-up's time again with every later solve.
        self.seconds += min(reported, time.perf_counter() - start)
        return solution

    @abstractmethod
    def _afresh(self, program: ConeProgram) -> Outcome: ...

    def _again(self, program: ConeProgram) -> Outcome:
        return self._afresh(program)


class Ecos(ConicSolver):
    """It takes no quadratic objective, and its Python interface cannot update a problem."""

    _OPTIMAL = (0, 10)

    def _afresh(self, program: ConeProgram) -> Outcome:
        if program.squares.nnz:
            raise ValueError("ECOS takes no quadratic objective")
        split = program.equations
        equations = (program.matrix[:split], program.offset[:split]) if split else ()
        result = ecos.solve(
            program.cost,
            program.matrix[split:],
            program.offset[split:],
            {"l": 0, "q": program.cones},
            *equations,
            verbose=False,
            **dict.fromkeys(("abstol", "reltol", "feastol"), self._tolerance),
            **self._settings,
        )
        info = result["info"]
        return result["x"] if info["exitFlag"] in self._OPTIMAL else None, info["timing"]["runtime"]


class Clarabel(ConicSolver):
    def _afresh(self, program: ConeProgram) -> Outcome:
        settings = clarabel.DefaultSettings()
        tolerances = dict.fromkeys(("tol_gap_abs", "tol_gap_rel", "tol_feas"), self._tolerance)
        settings.verbose, settings.max_threads = False, 1
        for name, value in (tolerances | self._settings).items():
            setattr(settings, name, value)
        cones = [clarabel.ZeroConeT(program.equations)]
        cones += [clarabel.SecondOrderConeT(size) for size in program.cones]
        self._workspace = clarabel.DefaultSolver(
            program.squares, program.cost, program.matrix, program.offset, cones, settings
        )
        return self._run()

    def _again(self, program: ConeProgram) -> Outcome:
        self._workspace.update(q=program.cost)
        return self._run()

    def _run(self) -> Outcome:
        result = self._workspace.solve()
        solved = str(result.status) in ("Solved", "AlmostSolved")
        return np.array(result.x) if solved else None, result.solve_time


class Scs(ConicSolver):
    """After an update it starts from its last solution."""

    def _afresh(self, program: ConeProgram) -> Outcome:
        self._workspace = scs.SCS(
            {"P": program.squares, "c": program.cost, "A": program.matrix, "b": program.offset},
            {"z": program.equations, "q": program.cones},
            verbose=False,
            eps_abs=self._tolerance,
            eps_rel=self._tolerance,
            **self._settings,
        )
        return self._run()

    def _again(self, program: ConeProgram) -> Outcome:
        self._workspace.update(c=program.cost)
        return self._run()

    def _run(self) -> Outcome:
        result = self._workspace.solve()
        info = result["info"]
        solved = info["status_val"] in (scs.SOLVED, scs.SOLVED_INACCURATE)
        return result["x"] if solved else None, (info["setup_time"] + info["solve_time"]) / 1000


class Qoco(ConicSolver):
    """It cannot prove infeasibility, so a solve that fails stands for that."""

    def _afresh(self, program: ConeProgram) -> Outcome:
        split = program.equations
        self._workspace = qoco.QOCO()
        self._workspace.setup(
            n=len(program.cost),
            m=sum(program.cones),
            p=split,
            P=program.squares if program.squares.nnz else None,
            c=program.cost,
            A=program.matrix[:split] if split else None,
            b=program.offset[:split] if split else None,
            G=program.matrix[split:],
            h=program.offset[split:],
            l=0,
            nsoc=len(program.cones),
            q=program.cones,
            abstol=self._tolerance,
            reltol=self._tolerance,
            **self._settings,
        )
        return self._run()

    def _again(self, program: ConeProgram) -> Outcome:
        self._workspace.update_vector_data(c=program.cost)
        return self._run()

    def _run(self) -> Outcome:
        result = self._workspace.solve()
        solved = result.status in ("QOCO_SOLVED", "QOCO_SOLVED_INACCURATE")
        return np.array(result.x) if solved else None, result.setup_time_sec + result.solve_time_sec
