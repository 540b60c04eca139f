"""The figure of the network. It has the same layout as the page."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection

from ..colours import GREY, NEGATIVE_EDGE, SECONDARY_TEXT, TEXT, community_colour
from ..scene import Circles, Edges, NodeLayout, Scene, best_communities, best_solution, community_title, display_names
from .captions import Captions

_MAX_TITLES_OVER_NODES = 24
_MAX_TITLES_OVER_COMMUNITIES = 12

# Nodes are named only in a network of at most this size.
_MAX_NAMED_NODES = 40

# The corners of a square that has about the area of a circle of radius 1.
_SQUARE = 0.9 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])

_EDGE_ZORDER = 1
_NODE_ZORDER = 2


def draw_network(ax: Axes, scene: Scene) -> None:
    """Draw the nodes or, if the network is large, the communities. A note below explains the symbols."""
    layout = scene["node_layout"]
    note = _draw_communities(ax, scene) if layout is None else _draw_nodes(ax, scene, layout)
    ax.annotate(note, (0, 0), (0, -9), "axes fraction", "offset points", fontsize=8, color=SECONDARY_TEXT)
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.04)
    ax.autoscale_view()
    ax.yaxis.set_inverted(True)
    ax.set_axis_off()


def _draw_nodes(ax: Axes, scene: Scene, layout: NodeLayout) -> str:
    """Draw every node, and return the note that explains the symbols."""
    communities = best_communities(scene)
    labels = np.array(communities["main"])
    centres, radii = _as_arrays(layout["circles"])
    colours = np.array([community_colour(community) for community in communities["main"]])
    is_square = np.array(scene["nodes"]["node_sets"] or np.zeros(len(labels)), bool)
    # With time slices, a node's further communities are those of other times, which is not overlap.
    is_overlapping = np.zeros(len(labels), bool)
    if scene["timeline"] is None:
        is_overlapping[communities["further"]["nodes"]] = True

    def style_of(is_chosen: np.ndarray) -> dict[str, Any]:
        return {
            "facecolors": colours[is_chosen],
            "edgecolors": np.where(is_overlapping[is_chosen], TEXT, "white"),
            "linewidths": np.where(is_overlapping[is_chosen], 1.3, 0.5),
        }

    _draw_edges(ax, layout["edges"], centres, labels, colours)
    _draw_circles(ax, centres[~is_square], radii[~is_square], **style_of(~is_square))
    corners = centres[is_square, None] + radii[is_square, None, None] * _SQUARE
    ax.add_collection(PolyCollection(list(corners), zorder=_NODE_ZORDER, **style_of(is_square)))
    _caption_nodes(Captions(ax), scene, centres, radii, labels)

    notes = {
        "Dashed edges are negative.": min(layout["edges"]["weights"], default=0) < 0,
        "Circles and squares are the two node sets.": is_square.any(),
        "Nodes with a dark outline are in several communities.": is_overlapping.any(),
        "Each node has the colour of the community in which it spent the most slices.": scene["timeline"] is not None,
        "Only each node's strongest edges are drawn.": not layout["has_all_edges"],
    }
    return " ".join(note for note, applies in notes.items() if applies)


def _draw_edges(ax: Axes, edges: Edges, centres: np.ndarray, labels: np.ndarray, node_colours: np.ndarray) -> None:
    """Draw edges inside a community in its colour, others in grey, and negative ones dashed."""
    ends, weights = _ends_and_weights(edges)
    positive = ends[weights > 0]
    negative = ends[weights < 0]
    sources, targets = positive.T
    colours = np.where(labels[sources] == labels[targets], node_colours[sources], GREY)
    # The more edges there are, the fainter each one is.
    style: dict[str, Any] = {"alpha": float(np.clip(10 / np.sqrt(len(ends) + 1), 0.1, 0.6)), "zorder": _EDGE_ZORDER}
    dashes = (0, (4, 3))
    ax.add_collection(
        LineCollection(list(centres[negative]), colors=NEGATIVE_EDGE, linewidths=0.6, linestyles=dashes, **style)
    )
    ax.add_collection(LineCollection(list(centres[positive]), colors=list(colours), linewidths=0.8, **style))


def _caption_nodes(
    captions: Captions, scene: Scene, centres: np.ndarray, radii: np.ndarray, labels: np.ndarray
) -> None:
    """Put a title above each large community and, in a small network, a name above each node."""
    sizes = np.bincount(labels)
    # Single nodes get a title only if there is nothing else.
    min_size = min(sizes.max(), 2)
    for community in np.flatnonzero(sizes >= min_size)[:_MAX_TITLES_OVER_NODES].tolist():
        x, y = centres[labels == community].T
        # A quantile ignores the few members that lie far above the rest.
        above_members = (float(np.median(x)), float(np.quantile(y, 0.04) - 3 * radii.mean()))
        captions.add_title(above_members, community_title(scene, community), community_colour(community))
    if len(labels) <= _MAX_NAMED_NODES:
        for node in np.argsort(-radii, kind="stable").tolist():
            x, y = centres[node]
            captions.add_name((x, y - 1.1 * radii[node]), display_names(scene)[node])


def _draw_communities(ax: Axes, scene: Scene) -> str:
    """Draw a circle for each of the largest communities, and return the note that explains the picture."""
    communities = best_communities(scene)
    layout = communities["layout"]
    assert layout is not None
    centres, radii = _as_arrays(layout["circles"])
    _draw_links(ax, layout["edges"], centres)
    colours = [community_colour(community) for community in range(len(radii))]
    _draw_circles(ax, centres, radii, facecolors=colours, edgecolors="white")
    captions = Captions(ax)
    for community, (x, y) in enumerate(centres[:_MAX_TITLES_OVER_COMMUNITIES]):
        captions.add_title((x, y), community_title(scene, community), colours[community])

    community_count = best_solution(scene)["community_count"]
    if len(radii) < community_count:
        circles = f"The circles are the {len(radii)} largest of {community_count:,} communities."
    else:
        circles = "Each circle is a community."
    largest_size = communities["main"].count(0)
    return f"{circles} The largest has {largest_size:,} nodes. Wider lines mean more edge weight."


def _draw_links(ax: Axes, edges: Edges, centres: np.ndarray) -> None:
    """Draw the links between communities, the wider the heavier."""
    ends, weights = _ends_and_weights(edges)
    widths = 0.2 + 5 * np.sqrt(np.abs(weights) / np.abs(weights).max(initial=1e-300))
    for is_chosen, colour, line_style in ((weights > 0, GREY, "solid"), (weights < 0, NEGATIVE_EDGE, "dashed")):
        lines = LineCollection(
            list(centres[ends[is_chosen]]),
            linewidths=widths[is_chosen],
            colors=colour,
            linestyles=line_style,
            alpha=0.3,
            zorder=_EDGE_ZORDER,
        )
        ax.add_collection(lines)


def _draw_circles(ax: Axes, centres: np.ndarray, radii: np.ndarray, **style: Any) -> None:
    """Draw circles whose radii are in data units, and widen the data limits to include them."""
    diameters = 2 * radii
    circles = EllipseCollection(
        diameters,
        diameters,
        angles=0,
        units="xy",
        offsets=centres,
        offset_transform=ax.transData,
        zorder=_NODE_ZORDER,
        **style,
    )
    ax.add_collection(circles)
    ax.update_datalim(np.vstack([centres - radii[:, None], centres + radii[:, None]]))


def _as_arrays(circles: Circles) -> tuple[np.ndarray, np.ndarray]:
    """Return the centres, with a row for each circle, and the radii."""
    return np.column_stack([circles["x"], circles["y"]]), np.array(circles["radius"])


def _ends_and_weights(edges: Edges) -> tuple[np.ndarray, np.ndarray]:
    return np.array([edges["sources"], edges["targets"]], int).T, np.array(edges["weights"], float)
