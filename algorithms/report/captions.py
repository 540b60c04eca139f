"""Texts on a figure that keep clear of each other."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from .axes import INK, printable

_STEPS = [(0, 0), *((x * far, y * far) for far in (1, 2, 3) for x, y in ((0, 1), (0, -1), (1, 0), (-1, 0)))]


class Captions(Artist):
    """Places its texts each time that the figure is drawn, since only then are their sizes known.

    Those that were added first are placed first, and one that finds no room is left out.
    """

    def __init__(self, ax: Any) -> None:
        super().__init__()
        self._texts: list[tuple[Any, bool]] = []
        self.set_zorder(2.5)  # Just before the texts themselves.
        self.set_in_layout(False)
        ax.add_artist(self)

    def title(self, where: np.ndarray, text: str, rim: str) -> None:
        box = {"boxstyle": "round,pad=0.25", "facecolor": "#ffffffe6", "edgecolor": rim, "linewidth": 1.2}
        self._add(where, text, True, fontsize=9.5, fontweight="bold", va="center", bbox=box)

    def name(self, where: np.ndarray, text: str) -> None:
        halo = [withStroke(linewidth=2.5, foreground="white")]
        self._add(where, text, False, fontsize=7.5, va="bottom", path_effects=halo)

    def _add(self, where: np.ndarray, text: str, movable: bool, **looks: Any) -> None:
        axes: Any = self.axes
        how = {"textcoords": "offset points", "ha": "center", "color": INK, "parse_math": False, "in_layout": False}
        self._texts.append((axes.annotate(printable(text), where, (0, 0), zorder=3, **how, **looks), movable))

    def draw(self, renderer: Any) -> None:
        axes: Any = self.axes
        taken: list[Bbox] = []
        point, frame = renderer.points_to_pixels(1), axes.bbox
        for text, movable in self._texts:
            text.set(position=(0, 0), visible=True)
            box = text.get_window_extent(renderer).padded((4 if movable else 1) * point)
            for x, y in _STEPS if movable else _STEPS[:1]:
                shift = np.array([x * box.width / 2, y * box.height])
                shift += np.maximum(frame.p0 - box.p0 - shift, 0) + np.minimum(frame.p1 - box.p1 - shift, 0)
                if not (moved := box.translated(*shift)).count_overlaps(taken):
                    text.set_position(shift / point)
                    taken.append(moved)
                    break
            else:
                text.set_visible(False)
