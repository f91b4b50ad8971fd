# SPDX-License-Identifier: GPL-2.0-only
"""Each general solver's fastest way to the same answers. doc/benchmarks.rst gives the reasons."""

from collections.abc import Callable

from .formulation import Formulation
from .gsbf import Method, Recipe
from .solvers import Clarabel, Ecos, Qoco, Scs

PLAIN = Formulation()
NORMS = Formulation(norms=True)
QUADRATIC = Formulation(quadratic=True)
QUADRATIC_NORMS = Formulation(quadratic=True, norms=True)


def _ecos() -> Method:
    return Method(Recipe(Ecos(1e-6), PLAIN), Recipe(Ecos(1e-4), NORMS))


def _plain_ecos() -> Method:
    return Method(Recipe(Ecos(1e-8), PLAIN), Recipe(Ecos(1e-8), PLAIN))


def _clarabel() -> Method:
    # Without its iterative refinement it is three times faster, but stalls in stage 1.
    return Method(
        Recipe(Clarabel(1e-5, direct_solve_method="faer"), QUADRATIC),
        Recipe(Clarabel(1e-5, direct_solve_method="faer"), QUADRATIC_NORMS),
    )


def _scs() -> Method:
    return Method(
        Recipe(Scs(1e-5, linear_solver="qdldl", max_iters=20_000), QUADRATIC),
        Recipe(Scs(1e-4, linear_solver="qdldl", max_iters=20_000), QUADRATIC_NORMS),
    )


def _qoco() -> Method:
    return Method(
        Recipe(Qoco(1e-5, max_iters=40), QUADRATIC_NORMS), Recipe(Qoco(1e-4), QUADRATIC_NORMS)
    )


# Each call makes a method afresh, so that nothing carries over from one problem to the next.
METHODS: dict[str, Callable[[], Method]] = {
    "ECOS": _ecos,
    "Clarabel": _clarabel,
    "SCS": _scs,
    "QOCO": _qoco,
    "plain ECOS": _plain_ecos,
}
