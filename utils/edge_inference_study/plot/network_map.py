# SPDX-License-Identifier: GPL-2.0-only
"""The map of stations, users and who serves whom."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from ..figures import COLOURS, figure

_CLUSTER_COLOURS = np.array(COLOURS[:6])
_GREY = "#555555"
_CROWD = 150


@dataclass(frozen=True)
class Network:
    station_places: NDArray[np.float64]
    station_clusters: NDArray[np.int64]
    user_places: NDArray[np.float64]
    user_clusters: NDArray[np.int64]
    generated: NDArray[np.float64]
    completed: NDArray[np.float64]
    shares: dict[tuple[int, int], float]  # By station and user: of that user's results.


def colour_clusters(centres: dict[int, NDArray[np.float64]]) -> dict[int, str]:
    """Each takes the colour whose nearest holder is the farthest away."""
    colours: dict[int, str] = {}
    for cluster, centre in centres.items():
        nearest = dict.fromkeys(_CLUSTER_COLOURS, np.inf)
        for other, colour in colours.items():
            nearest[colour] = min(nearest[colour], float(np.hypot(*(centres[other] - centre))))
        colours[cluster] = str(max(nearest, key=nearest.__getitem__))
    return colours


def _link_look(shares: Any, scale: float) -> tuple[Any, Any]:
    """Widths and opacities."""
    return scale**1.5 * (0.4 + 1.2 * shares), scale * (0.15 + 0.6 * shares)


def _draw_links(axes: Axes, network: Network, colours: list[str], scale: float) -> None:
    links = sorted(network.shares, key=network.shares.__getitem__)
    widths, opacities = _link_look(np.array([network.shares[link] for link in links]), scale)
    if links:
        lines = [(network.station_places[n], network.user_places[k]) for n, k in links]
        tints = to_rgba_array([colours[n] for n, _ in links], opacities)
        axes.add_collection(LineCollection(lines, linewidths=widths, colors=tints, zorder=1))


def _marker(label: str, marker: str, face: str, edge: str) -> Line2D:
    return Line2D([], [], ls="none", label=label, marker=marker, mfc=face, mec=edge, ms=6, mew=0.8)


def _draw_users(axes: Axes, network: Network, colours: list[str], scale: float) -> list[Line2D]:
    served, idle = network.completed > 0, network.generated == 0
    tints = [colour for colour, is_served in zip(colours, served, strict=True) if is_served]
    kinds = [
        ("User", served, "o", tints, "#222222"),
        ("User with no request", idle, "o", ["white"], _GREY),
        ("User with no result", ~served & ~idle, "X", ["black"], "white"),
    ]
    legend = []
    for label, chosen, marker, faces, edge in kinds:
        if chosen.any():
            x, y = network.user_places[chosen].T
            size = (44 if marker == "X" else 20) * scale**1.5
            axes.scatter(x, y, size, faces, marker=marker, edgecolors=edge, lw=0.3, zorder=2)
            face = faces[0] if len(set(faces)) == 1 else _GREY
            legend.append(_marker(f"{label} ({chosen.sum():,})", marker, face, edge))
    return legend


def _number_clusters(axes: Axes, centres: dict[int, NDArray[np.float64]]) -> None:
    halo = [withStroke(linewidth=2.5, foreground="white")]
    size = 9 if len(centres) <= 40 else 5
    for cluster, (x, y) in centres.items():
        axes.annotate(
            str(cluster),
            (x, y),
            (4, 4),
            textcoords="offset points",
            size=size,
            weight="bold",
            path_effects=halo,
            zorder=4,
        )


def draw_map(stem: Path, network: Network) -> None:
    places, clusters = network.station_places, network.station_clusters
    centres = {int(c): places[clusters == c].mean(axis=0) for c in np.unique(clusters)}
    is_clustered = len(centres) > 1
    palette = colour_clusters(centres)
    stations = [palette[c] if is_clustered else COLOURS[1] for c in clusters]
    users = [palette.get(c, _GREY) if is_clustered else COLOURS[0] for c in network.user_clusters]
    is_crowded = len(stations) + len(users) > _CROWD
    scale = 0.5 if is_crowded else 1.0

    span = np.ptp(np.r_[places, network.user_places], axis=0)
    shape = float(np.clip(span[1] / span[0], 0.45, 1.1)) if span[0] else 1.0
    width = 7.0 if is_crowded else 5.0
    with figure(stem, (width, (width - 0.7) * shape + 1.2)) as drawing:
        axes = drawing.subplots()
        _draw_links(axes, network, stations if is_clustered else [_GREY] * len(stations), scale)
        x, y = places.T
        axes.scatter(
            x, y, 75 * scale**0.7, stations, marker="^", edgecolors="black", lw=0.8, zorder=3
        )
        name = f"Station ({len(stations):,}{f', in {len(centres)} clusters' * is_clustered})"
        legend = [_marker(name, "^", _GREY if is_clustered else COLOURS[1], "black")]
        legend += _draw_users(axes, network, users, scale)
        for share in (1.0, 0.3) if network.shares else ():
            line_width, opacity = _link_look(share, scale)
            label = f"Served {share:.0%} of a user's results"
            legend.append(Line2D([], [], color=_GREY, lw=line_width, alpha=opacity, label=label))
        if is_clustered:
            _number_clusters(axes, centres)
        axes.set(xlabel="x (m)", ylabel="y (m)")
        axes.set_aspect("equal", adjustable="datalim")
        axes.grid(False)
        drawing.legend(handles=legend, loc="outside lower center", ncols=2)
