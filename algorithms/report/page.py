"""A result as one self-contained page."""

import json
from importlib.resources import files
from typing import Any

from .scene import scene_of

_FILES = ("report.html", "report.css", "state.js", "stage.js", "charts.js", "panels.js", "saving.js", "report.js")


def result_page(result: dict[str, Any]) -> str:
    """The scene travels as JSON with no `<` in it, and the script only ever shows its text as text."""
    page, style, *scripts = (files(__package__).joinpath(name).read_text("utf-8") for name in _FILES)
    script = '"use strict";\n' + "\n".join(scripts)
    scene = json.dumps(scene_of(result), separators=(",", ":")).replace("<", "\\u003c")
    return page.replace("/*style*/", style).replace("/*script*/", script).replace("/*scene*/", scene)
