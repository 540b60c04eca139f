"""A result as one interactive HTML file, which opens from disk and needs no network.

The file is `page.html` with the style sheet, the scripts and the scene filled in. The scripts in `scripts/` are
ordinary ES modules, and there is no build step: an import map in the page maps each module's name to a `data:` URL that
holds its source.

Text from the user's files must never run as code. Three things ensure that:

- The scene is embedded as JSON in which every `<` is escaped, so no text can close its element.
- The scripts insert text only as text. The content security policy makes `innerHTML` and its like throw an error.
- The policy allows only scripts and styles that carry the page's nonce, and no request to any address.
"""

import json
import posixpath
import re
from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from importlib.resources import files
from importlib.resources.abc import Traversable
from string import Template
from typing import Any

from ..scene_builder import scene_of

# In the import map, a module's name is this prefix and its path below `scripts/`.
_MODULE_PREFIX = "evocom"

# The path in `import ... from "./path.js";`. The formatter ensures that all imports are spelled in this way.
_RELATIVE_IMPORT = re.compile(r'(?<= from ")\.\.?/[^"]+(?=";$)', re.MULTILINE)


def result_page(result: dict[str, Any]) -> str:
    """Make the page of a result's JSON."""
    folder = files(__name__)
    scene = json.dumps(scene_of(result), separators=(",", ":")).replace("<", "\\u003c")
    modules = dict(_module_urls(folder / "scripts", _MODULE_PREFIX))
    # A file cannot get a fresh nonce each time that it is opened. A hash of the scene serves the same purpose, because
    # no text in the scene can contain it. A nonce also extends to imported modules, so `data:` need not be allowed.
    nonce = sha256(scene.encode()).hexdigest()
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        nonce=nonce,
        style=(folder / "page.css").read_text("utf-8"),
        import_map=json.dumps({"imports": modules}, indent=1),
        scene=scene,
    )


def _module_urls(folder: Traversable, folder_name: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the `data:` URL of each module in a folder and its subfolders."""
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        name = f"{folder_name}/{entry.name}"
        if entry.is_dir():
            yield from _module_urls(entry, name)
        elif entry.name.endswith(".js"):
            yield name, _data_url(name, entry.read_text("utf-8"))


def _data_url(name: str, source: str) -> str:
    """Encode a module. A `data:` URL has no folder, so relative imports are replaced by names of the import map."""
    folder_name = posixpath.dirname(name)
    source = _RELATIVE_IMPORT.sub(lambda path: posixpath.normpath(f"{folder_name}/{path[0]}"), source)
    # With this comment, the browser's debugger shows the name instead of the long URL.
    source += f"//# sourceURL={name}\n"
    return "data:text/javascript;base64," + b64encode(source.encode()).decode()
