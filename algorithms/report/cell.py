"""A result as the output of a notebook cell: a small picture and a table, in HTML that needs no script."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from .colours import GREY, community_colour
from .scene import Circles, Edges, Scene, best_communities, best_solution, display_names
from .scene_builder import scene_of

_MAX_ROWS = 10
_HUBS_PER_ROW = 3

# The notebook stores the picture, so it should stay small.
_MAX_EDGES = 3000

_PIXELS_PER_UNIT = 200
_MARGIN_PIXELS = 4


def result_cell(result: dict[str, Any]) -> str:
    """Make the HTML for a result's JSON."""
    scene = scene_of(result)
    best = best_solution(scene)
    return (
        f"<p><b>{best['community_count']:,} communities</b>, modularity {best['modularity']:.4f}<br>"
        f"<small>{escape(scene['title'])} · {escape(scene['facts'])}</small></p>"
        '<div style="display:flex;flex-wrap:wrap;gap:24px;align-items:start">'
        f"{_picture(scene)}<div>{_table(scene)}</div></div>"
    )


def _table(scene: Scene) -> str:
    """List the largest communities."""
    best = best_solution(scene)
    community_names = best["community_names"] or range(best["community_count"])
    node_names = display_names(scene)
    rows = []
    for community, profile in enumerate(best_communities(scene)["profiles"][:_MAX_ROWS]):
        dot = f'<span style="color:{community_colour(community)}">●</span>'
        name = escape(str(community_names[community]))
        hubs = ", ".join(node_names[node] for node in profile["hubs"][:_HUBS_PER_ROW])
        rows.append(_row("td", [f"{dot} {name}", escape(profile["title"]), f"{profile['size']:,}", escape(hubs)]))
    head = _row("th", ["Community", "Title", "Size", "Hubs"])
    table = f"<table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"
    if best["community_count"] > _MAX_ROWS:
        table += f"<p>The table shows the {_MAX_ROWS} largest of {best['community_count']:,} communities.</p>"
    return table


def _row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in cells) + "</tr>"


def _picture(scene: Scene) -> str:
    """Draw the nodes or, if the network is large, the communities."""
    communities = best_communities(scene)
    if scene["node_layout"] is not None:
        return _svg(scene["node_layout"]["circles"], scene["node_layout"]["edges"], communities["main"])
    layout = communities["layout"]
    assert layout is not None
    return _svg(layout["circles"], layout["edges"], range(len(layout["circles"]["radius"])))


def _svg(circles: Circles, edges: Edges, communities: Sequence[int]) -> str:
    """Draw circles in the colours of their communities, and an even sample of the positive edges."""
    x, y, radii = (np.array([circles["x"], circles["y"], circles["radius"]]) * _PIXELS_PER_UNIT).round(1)
    positive_edges = [
        (source, target)
        for source, target, weight in zip(edges["sources"], edges["targets"], edges["weights"])
        if weight > 0
    ]
    stride = len(positive_edges) // _MAX_EDGES + 1
    path = "".join(f"M{x[source]},{y[source]}L{x[target]},{y[target]}" for source, target in positive_edges[::stride])
    marks = "".join(
        f'<circle cx="{x[circle]}" cy="{y[circle]}" r="{radii[circle]}" fill="{community_colour(community)}"/>'
        for circle, community in enumerate(communities)
    )
    width = 2 * ((np.abs(x) + radii).max() + _MARGIN_PIXELS)
    height = 2 * ((np.abs(y) + radii).max() + _MARGIN_PIXELS)
    return (
        f'<svg width="{width:.0f}" height="{height:.0f}" viewBox="{-width / 2} {-height / 2} {width} {height}">'
        f'<path d="{path}" stroke="{GREY}" stroke-width="0.5" opacity="0.4"/>{marks}</svg>'
    )
