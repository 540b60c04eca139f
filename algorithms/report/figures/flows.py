"""The figure of how nodes move between communities from one time slice to the next."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ....framework.errors import InputError
from ..colours import PALETTE, community_colour
from ..scene import FlowRibbons, Scene, community_title
from .axes import PLAIN_TEXT, caption_text, printable, style_axes

# In units of the distance between two slices.
_BLOCK_WIDTH = 0.18

_POINTS_PER_RIBBON_SIDE = 12
_MAX_TICKS = 7


def draw_flows(ax: Axes, scene: Scene) -> None:
    """Draw each slice as a stack of blocks, and join consecutive slices with ribbons."""
    timeline = scene["timeline"]
    if timeline is None:
        raise InputError("This result has no flows to draw, because it has no time slices. Run it with --time.")
    flows = timeline["flows"]
    blocks = flows["blocks"]
    _draw_ribbons(ax, flows["ribbons"])
    colours = [community_colour(community) for community in blocks["communities"]]
    ax.bar(blocks["slices"], blocks["sizes"], width=_BLOCK_WIDTH, bottom=blocks["tops"], color=colours)

    starts = timeline["slice_starts"]
    ticks = range(0, len(starts), ceil(len(starts) / _MAX_TICKS))
    ax.set_xticks(ticks, [printable(starts[tick]).replace(" ", "\n") for tick in ticks], **PLAIN_TEXT)
    ax.set(ylim=(flows["height"], 0), yticks=[])
    _add_legend(ax, scene, blocks["communities"])
    style_axes(ax, "Flows between time slices", "start of the slice", "nodes")


def _draw_ribbons(ax: Axes, ribbons: FlowRibbons) -> None:
    """Draw each ribbon as a polygon that leaves one block and enters the next horizontally."""
    progress = np.linspace(0, 1, _POINTS_PER_RIBBON_SIDE)
    s_curve = progress * progress * (3 - 2 * progress)
    polygons = []
    for time_slice, source_top, target_top, size in zip(
        ribbons["slices"], ribbons["source_tops"], ribbons["target_tops"], ribbons["sizes"]
    ):
        x = time_slice + _BLOCK_WIDTH / 2 + progress * (1 - _BLOCK_WIDTH)
        top = source_top + (target_top - source_top) * s_curve
        polygons.append(np.column_stack([np.append(x, x[::-1]), np.append(top, top[::-1] + size)]))
    colours = [community_colour(source) for source in ribbons["sources"]]
    ax.add_collection(PolyCollection(polygons, facecolors=colours, alpha=0.45))


def _add_legend(ax: Axes, scene: Scene, block_communities: list[int]) -> None:
    """Name the largest communities, as far as each has a colour of its own."""
    communities = [community for community in dict.fromkeys(block_communities) if 0 <= community < len(PALETTE)]
    patches = [Patch(color=community_colour(community)) for community in communities]
    # The titles are set afterwards, because matplotlib gives a meaning to `$` and to a leading `_` in a label.
    placeholders = [" " for _ in communities]
    legend = ax.legend(patches, placeholders, frameon=False, fontsize=8, bbox_to_anchor=(1, 1), loc="upper left")
    for text, community in zip(legend.get_texts(), communities):
        text.set(text=caption_text(community_title(scene, community)), **PLAIN_TEXT)
