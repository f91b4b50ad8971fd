# SPDX-License-Identifier: GPL-2.0-only
"""The paper's two convex problems as cone programs, in each of the ways they can be written."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..problem import Complexes, Flags, Problem, Reals


@dataclass(frozen=True)
class Formulation:
    """Choices that change a solver's time but not the answer. The defaults are the plain ones."""

    quadratic: bool = False  # squares go in the objective, not in a cone
    amplitudes: bool = False  # received amplitudes are variables, tied to the beams by equations
    norms: bool = False  # squares and power limits are on the groups' norms
    scaling: float = 0.5  # a user's SINR cone is divided by its channel's norm to this power


@dataclass(frozen=True)
class ConeProgram:
    """Minimise x'Px / 2 + cost.x, where offset - Ax is zeros and then second-order cones."""

    squares: Any  # P, sparse and diagonal
    cost: Reals
    matrix: Any  # A, sparse
    offset: Reals
    equations: int
    cones: list[int]


class BeamProgram:
    """What both problems share: the given tasks' beams as first variables, and the SINR targets.

    An affine expression is a sparse matrix with a column for each variable that the program may
    come to have, and a last one for the constant.
    """

    def __init__(self, problem: Problem, tasks: Flags, formulation: Formulation) -> None:
        self._problem = problem
        self._stations, self._users = np.nonzero(tasks)
        _, users, antennas = problem.channel.shape
        groups = len(self._users)
        self._width = groups * (2 * antennas + 1) + 2 * users**2 + 2
        self._identity = sparse.identity(self._width, format="csr")
        self._variables = 0
        self._cost = np.zeros(self._width)
        self._squares = np.zeros(self._width)
        self._equations: list[Any] = []
        self._cones: list[Any] = []
        self._beams = self._add_variables(groups * 2 * antennas).reshape(groups, -1)
        for user in range(users):
            self._add_sinr_cone(user, formulation)

    def beams(self, solution: Reals) -> Complexes:
        real, imaginary = np.hsplit(solution[self._beams], 2)
        beams = np.zeros_like(self._problem.channel)
        beams[self._stations, self._users] = real + 1j * imaginary
        return beams

    def _add_variables(self, count: int) -> Any:
        self._variables += count
        return np.arange(self._variables - count, self._variables)

    def _of(self, variables: ArrayLike) -> Any:
        return self._identity[np.ravel(variables)]

    def _constant(self, values: ArrayLike) -> Any:
        return sparse.csr_matrix(np.reshape(values, (-1, 1))) @ self._of(self._width - 1)

    def _add_cone(self, *parts: Any) -> None:
        """The first row is at least the norm of the others."""
        self._cones.append(sparse.vstack(parts))

    def _add_norms(self) -> Any:
        """A column of variables, each at least the norm of one task's beam."""
        norms = self._add_variables(len(self._beams))
        for norm, group in zip(norms, self._beams, strict=True):
            self._add_cone(self._of(np.append(norm, group)))
        return norms[:, None]

    def _add_power_limits(self, variables: Any) -> None:
        for station in np.unique(self._stations):
            limit = self._constant(np.sqrt(self._problem.max_power_w[station]))
            self._add_cone(limit, self._of(variables[self._stations == station]))

    def _add_sinr_cone(self, user: int, formulation: Formulation) -> None:
        """Re(own amplitude) / sqrt(target) is at least the norm of the interference and noise."""
        channel = self._problem.channel[:, user]
        scale = (np.linalg.norm(channel) or 1.0) ** -formulation.scaling
        gains = channel[self._stations] * scale
        users = len(self._problem.target)
        rows = np.repeat(self._users, self._beams.shape[1])

        def amplitudes(*coefficients: Reals) -> Any:
            entries = np.hstack(coefficients).ravel(), (rows, self._beams.ravel())
            return sparse.csr_matrix(entries, shape=(users, self._width))

        real, imaginary = amplitudes(gains.real, gains.imag), amplitudes(-gains.imag, gains.real)
        others = np.flatnonzero(np.arange(users) != user)
        own = real[[user]] / np.sqrt(self._problem.target[user])
        received = sparse.vstack([own, real[others], imaginary[others]])
        if formulation.amplitudes:
            copies = self._of(self._add_variables(received.shape[0]))
            self._equations.append(copies - received)
            received = copies
        self._add_cone(received, self._constant(scale))

    def _finish(self) -> ConeProgram:
        rows = sparse.vstack(self._equations + self._cones, format="csc")
        used = self._variables
        squares = sparse.diags(self._squares[:used], format="csc")
        squares.eliminate_zeros()
        return ConeProgram(
            squares=squares,
            cost=self._cost[:used],
            matrix=-rows[:, :used],
            offset=rows[:, -1].toarray().ravel(),
            equations=sum(part.shape[0] for part in self._equations),
            cones=[part.shape[0] for part in self._cones],
        )


class LeastPower(BeamProgram):
    """Stage 3: minimise transmit power."""

    def __init__(self, problem: Problem, tasks: Flags, formulation: Formulation) -> None:
        super().__init__(problem, tasks, formulation)
        squared = self._add_norms() if formulation.norms else self._beams
        self._add_power_limits(squared)
        price = np.repeat(1 / problem.efficiency[self._stations], squared.shape[1])
        if formulation.quadratic:
            self._squares[squared.ravel()] = 2 * price
        else:
            root = self._add_variables(1)
            self._cost[root] = 1
            self._add_cone(self._of(root), sparse.diags(np.sqrt(price)) @ self._of(squared))
        self.program = self._finish()


class Reweighting(BeamProgram):
    """Stage 1: minimise the weighted group norms plus proximal / 2 x |beams - centre|²."""

    def __init__(self, problem: Problem, proximal: float, formulation: Formulation) -> None:
        super().__init__(problem, problem.allowed, formulation)
        self.only_cost_changes = formulation.quadratic or formulation.norms
        self._proximal = proximal
        self._norms = self._add_norms()
        squared = self._norms if formulation.norms else self._beams
        self._add_power_limits(squared)
        if formulation.quadratic:
            self._squares[squared] = proximal
        else:
            square = self._add_variables(1)
            self._cost[square] = proximal / 2
            bound, one = self._of(square), self._constant(1.0)
            self._add_cone(bound + one, bound - one, 2 * self._of(squared))
        self._template = self._finish()

    def program(self, weights: Reals, centre: Complexes) -> ConeProgram:
        cost, offset = self._template.cost.copy(), self._template.offset.copy()
        cost[self._norms.ravel()] = weights[self._stations, self._users]
        groups = centre[self._stations, self._users]
        point = np.hstack([groups.real, groups.imag]).ravel()
        if self.only_cost_changes:
            cost[self._beams.ravel()] = -self._proximal * point  # the square, multiplied out
        else:
            offset[-len(point) :] = -2 * point  # the last cone's tail
        return replace(self._template, cost=cost, offset=offset)
