"""The figure class, and the style of axes and texts, that all figures share."""

import re
from io import BytesIO
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..colours import GREY, TEXT

_MAX_CAPTION_LENGTH = 30

# The style of any text that may come from the user. `$` does not start a formula, and LaTeX never runs the text.
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


class NotebookFigure(Figure):
    """A figure that a notebook can display although it was not made with pyplot."""

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def style_axes(ax: Axes, title: str, x_label: str, y_label: str) -> None:
    """Label the axes and lighten their frame. The texts may come from the user."""
    ax.set_title(printable(title), loc="left", fontsize=10, fontweight="bold", color=TEXT, **PLAIN_TEXT)
    ax.set_xlabel(printable(x_label), fontsize=9, **PLAIN_TEXT)
    ax.set_ylabel(printable(y_label), fontsize=9, **PLAIN_TEXT)
    ax.tick_params(labelsize=8, color=GREY)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)


def printable(text: str) -> str:
    """Make each kind of white space a plain space, and remove the other characters that cannot be printed.

    An SVG file that holds a control character is not valid XML.
    """
    return "".join(character for character in re.sub(r"\s", " ", text) if character.isprintable())


def caption_text(text: str) -> str:
    """Remove the characters that cannot be printed, and shorten a long text."""
    text = printable(text)
    if len(text) <= _MAX_CAPTION_LENGTH:
        return text
    return text[: _MAX_CAPTION_LENGTH - 1] + "…"
