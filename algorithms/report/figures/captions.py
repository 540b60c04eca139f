"""Place the titles of communities and the names of nodes so that they do not overlap."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from ..colours import TEXT
from .axes import PLAIN_TEXT, caption_text

# The shifts that are tried, nearest first, in half widths and whole heights of the text. A name must stay at its node.
_NAME_SHIFTS = [(0, 0)]
_TITLE_SHIFTS = [(0, 0)] + [(x * step, y * step) for step in (1, 2, 3) for x, y in ((0, 1), (0, -1), (1, 0), (-1, 0))]

_TEXT_ZORDER = 3


class _Caption(NamedTuple):
    text: Annotation
    shifts: list[tuple[int, int]]
    padding_points: float


class Captions(Artist):
    """An artist that places its texts whenever the figure is drawn, because only then are their sizes known.

    Texts that were added first are placed first. A text that finds no free space is hidden.
    """

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._captions: list[_Caption] = []
        # Artists are drawn by rising z-order, and the texts must be placed before they are drawn.
        self.set_zorder(_TEXT_ZORDER - 0.5)
        self.set_in_layout(False)
        ax.add_artist(self)

    def add_title(self, position: tuple[float, float], title: str, border_colour: str) -> None:
        box = {"boxstyle": "round,pad=0.25", "facecolor": "#ffffffe6", "edgecolor": border_colour, "linewidth": 1.2}
        text = self._annotate(position, title, fontsize=9.5, fontweight="bold", va="center", bbox=box)
        self._captions.append(_Caption(text, _TITLE_SHIFTS, padding_points=4))

    def add_name(self, position: tuple[float, float], name: str) -> None:
        outline = [withStroke(linewidth=2.5, foreground="white")]
        text = self._annotate(position, name, fontsize=7.5, va="bottom", path_effects=outline)
        self._captions.append(_Caption(text, _NAME_SHIFTS, padding_points=1))

    def draw(self, renderer: Any) -> None:
        occupied: list[Bbox] = []
        for caption in self._captions:
            box = self._place(caption, occupied, renderer)
            if box is None:
                caption.text.set_visible(False)
            else:
                occupied.append(box)

    def _annotate(self, position: tuple[float, float], text: str, **style: Any) -> Annotation:
        return self._ax.annotate(
            caption_text(text),
            position,
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            color=TEXT,
            zorder=_TEXT_ZORDER,
            in_layout=False,
            **PLAIN_TEXT,
            **style,
        )

    def _place(self, caption: _Caption, occupied: list[Bbox], renderer: Any) -> Bbox | None:
        """Move a text to the first free space inside the axes, and return its box. Returns None if there is none."""
        pixels_per_point = renderer.points_to_pixels(1)
        frame = self._ax.bbox
        caption.text.set(position=(0, 0), visible=True)
        box = caption.text.get_window_extent(renderer).padded(caption.padding_points * pixels_per_point)
        for half_widths, heights in caption.shifts:
            shift = np.array([half_widths * box.width / 2, heights * box.height])
            back_into_frame = np.maximum(frame.p0 - box.p0 - shift, 0) + np.minimum(frame.p1 - box.p1 - shift, 0)
            shift += back_into_frame
            shifted_box = box.translated(*shift)
            if not shifted_box.count_overlaps(occupied):
                caption.text.set_position(shift / pixels_per_point)
                return shifted_box
        return None
