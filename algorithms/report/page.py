"""A result as one self-contained page."""

import json
from importlib.resources import files
from typing import Any

from .scene import scene_of


def result_page(result: dict[str, Any]) -> str:
    """The scene travels as JSON with no `<` in it, and the script only ever shows its text as text."""
    page, style, script = (
        files(__package__).joinpath(f"report.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    scene = json.dumps(scene_of(result), separators=(",", ":")).replace("<", "\\u003c")
    return page.replace("/*style*/", style).replace("/*script*/", script).replace("/*scene*/", scene)
