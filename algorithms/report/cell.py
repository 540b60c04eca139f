"""A result in a notebook's cell: a table and a picture, with no script."""

from html import escape
from typing import Any

import numpy as np

from .scene import colour, scene_of

_ROWS, _EDGES, _SCALE = 10, 3000, 200


def result_cell(result: dict[str, Any]) -> str:
    scene = scene_of(result)
    best, names = scene["solutions"][scene["best"]], scene["labels"] or scene["names"]
    rows = [
        [
            f'<span style="color:{colour(at)}">●</span> {escape(str(best["names"][at] if "names" in best else at))}',
            escape(each["title"]),
            f"{each['size']:,}",
            escape(", ".join(names[node] for node in each["hubs"][:3])),
        ]
        for at, each in enumerate(best["profiles"][:_ROWS])
    ]
    head = "".join(f"<th>{title}</th>" for title in ("Community", "Title", "Size", "Hubs"))
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    more = f"<p>And {best['count'] - _ROWS:,} more, none larger.</p>" * (best["count"] > _ROWS)
    return (
        f"<p><b>{best['count']:,} communities</b>, modularity {best['modularity']:.4f}<br>"
        f"<small>{escape(scene['title'])} · {scene['facts']}</small></p>"
        f'<div style="display:flex;flex-wrap:wrap;gap:24px;align-items:start">{_picture(scene, best)}'
        f"<div><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}</div></div>"
    )


def _picture(scene: dict[str, Any], best: dict[str, Any]) -> str:
    if "points" in scene:
        discs, homes, links = np.column_stack([scene["points"], scene["radii"]]), best["homes"], scene["edges"]
    else:
        discs, homes, links = np.array(best["discs"]), range(len(best["discs"])), best["links"]
    discs, links = (discs * _SCALE).round(1), [each for each in links if each[2] > 0]
    path = "".join(
        "M{},{}L{},{}".format(*discs[u, :2], *discs[v, :2]) for u, v, _ in links[:: len(links) // _EDGES + 1]
    )
    marks = "".join(f'<circle cx="{x}" cy="{y}" r="{r}" fill="{colour(at)}"/>' for (x, y, r), at in zip(discs, homes))
    width, height = 2 * (np.abs(discs[:, :2]) + discs[:, 2:]).max(axis=0) + 8
    return (
        f'<svg width="{width:.0f}" height="{height:.0f}" viewBox="{-width / 2} {-height / 2} {width} {height}">'
        f'<path d="{path}" stroke="#9aa3b2" stroke-width="0.5" opacity="0.4"/>{marks}</svg>'
    )
