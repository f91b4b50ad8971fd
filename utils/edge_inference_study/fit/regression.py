# SPDX-License-Identifier: GPL-2.0-only
"""Non-negative least squares on relative error, and its error on what it was not given."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Groups = NDArray[np.int64]

_MOST_FOLDS = 50


def solve(
    terms: Floats,
    measured: Floats,
    least_novelty: float | Floats = 1e-6,
    weights: Floats | None = None,
) -> Floats:
    """A coefficient for each column of `terms`.

    A column gets 0 if no more than the share `least_novelty` of it lies outside the span of the
    columns before it, as the measurements cannot tell them apart.
    """
    target = np.ones(len(measured)) if weights is None else np.sqrt(weights)
    relative = terms * (target / measured)[:, None]
    norms = np.linalg.norm(relative, axis=0)
    relative = relative / np.where(norms > 0, norms, 1)
    kept: list[int] = []
    basis = np.empty((len(measured), 0))
    for place, least in enumerate(np.broadcast_to(least_novelty, norms.shape)):
        rest = relative[:, place] - basis @ (basis.T @ relative[:, place])
        if (novelty := np.linalg.norm(rest)) > least:
            kept.append(place)
            basis = np.column_stack([basis, rest / novelty])
    coefficients = np.zeros(len(norms))
    found = nnls(basis.T @ relative[:, kept], basis.T @ target, maxiter=100 * len(kept))[0]
    coefficients[kept] = np.where(found > 1e-9, found, 0) / norms[kept]
    return coefficients


def number_groups(keys: NDArray[np.generic]) -> Groups:
    """The same number for the same key, or for the same row of keys."""
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel().astype(np.int64)


def hold_out(groups: Groups, predict: Callable[[Mask], Floats]) -> Floats:
    """For each row, what a fit without its group predicts. Many groups are left out by tenths.

    `predict` fits to the rows of a mask, and answers for all rows.
    """
    folds = groups if groups.max() < _MOST_FOLDS else groups % 10
    predicted = np.full(len(groups), np.nan)
    for fold in np.unique(folds):
        predicted[folds == fold] = predict(folds != fold)[folds == fold]
    return predicted


def errors_percent(predicted: Floats, measured: Floats) -> Floats:
    """Absolute, of the rows that have both."""
    errors: Floats = 100 * np.abs(predicted / measured - 1)
    return errors[np.isfinite(errors)]


def rounded(value: float) -> float:
    return float(f"{value:.5g}")
