"""Pictures of a result. They are drawn from its JSON alone."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...framework.errors import InputError, require, unknown
from ...framework.storage.files import PathLike, ensure_writable, replacing, write_text

PICTURES = (".html", ".png", ".svg", ".pdf")
FIGURES = ("network", "front", "convergence", "flows", "sizes")


def check_picture(path: PathLike) -> None:
    suffix = Path(path).suffix.lower()
    if suffix not in PICTURES:
        raise InputError(f"Cannot write {path}: a picture's name ends in one of {', '.join(PICTURES)}.")
    if suffix != ".html":
        require("matplotlib", "plot")
    ensure_writable(path)


def draw(result: dict[str, Any], kinds: str | Sequence[str], ax: Any = None) -> Any:
    kinds = [kinds] if isinstance(kinds, str) else kinds or FIGURES[:1]
    for kind in set(kinds) - set(FIGURES):
        raise unknown("figure", kind, FIGURES)
    require("matplotlib", "plot")
    from .figure import result_figure

    return result_figure(result, kinds, ax)


def save_picture(result: dict[str, Any], path: PathLike, kinds: str | Sequence[str] = ()) -> None:
    if Path(path).suffix.lower() == ".html":
        from .page import result_page

        write_text(path, result_page(result))
    else:
        save_figure(draw(result, kinds), path)


def save_figure(figure: Any, path: PathLike) -> None:
    with replacing(path) as stream:
        figure.savefig(stream, format=Path(path).suffix.lower()[1:], dpi=150)
