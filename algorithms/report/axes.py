"""What all figures share."""

from io import BytesIO
from typing import Any

from matplotlib.figure import Figure

INK, SOFT, MUTED, FOE = "#1c2330", "#5b6575", "#9aa3b2", "#c9302c"


class NotebookFigure(Figure):
    """Shows itself in a notebook, though pyplot never heard of it."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := BytesIO(), format="png")
        return image.getvalue()


def tidy(ax: Any, title: str, x: str, y: str) -> None:
    ax.set_title(title, loc="left", fontsize=10, fontweight="bold", color=INK, parse_math=False)
    ax.set_xlabel(x, fontsize=9, parse_math=False)
    ax.set_ylabel(y, fontsize=9, parse_math=False)
    ax.tick_params(labelsize=8, color=MUTED)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)


def printable(text: str, most: int = 30) -> str:
    text = "".join(filter(str.isprintable, text))
    return text if len(text) <= most else text[: most - 1] + "…"
