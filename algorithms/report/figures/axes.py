"""The figure class, and the style of axes and texts, that all figures share."""

from io import BytesIO

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..colours import GREY, TEXT

_MAX_CAPTION_LENGTH = 30


class NotebookFigure(Figure):
    """A figure that a notebook can display although it was not made with pyplot."""

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def style_axes(ax: Axes, title: str, x_label: str, y_label: str) -> None:
    """Label the axes and lighten their frame. The texts may come from the user, so `$` does not start a formula."""
    ax.set_title(title, loc="left", fontsize=10, fontweight="bold", color=TEXT, parse_math=False)
    ax.set_xlabel(x_label, fontsize=9, parse_math=False)
    ax.set_ylabel(y_label, fontsize=9, parse_math=False)
    ax.tick_params(labelsize=8, color=GREY)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)


def caption_text(text: str) -> str:
    """Remove the characters that cannot be printed, and shorten a long text."""
    text = "".join(character for character in text if character.isprintable())
    if len(text) <= _MAX_CAPTION_LENGTH:
        return text
    return text[: _MAX_CAPTION_LENGTH - 1] + "…"
