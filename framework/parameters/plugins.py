"""Users' operators, problems and algorithms, from files and from installed packages."""

import runpy
import traceback
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from ..errors import InputError, warn
from ..storage.files import PathLike

ENTRY_POINT_GROUP = "evocom.plugins"


def load_plugin(path: PathLike) -> None:
    """Run a Python file, which registers what it defines.

    It is not kept as a module, so its functions are pickled by value, and workers do not need the file.
    """
    if not Path(path).is_file():
        raise InputError(f"The plugin {path} is not a file.")
    try:
        runpy.run_path(str(path), run_name="evocom_plugin")
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        where = f", line {lines[-1]}" if lines else ""
        raise InputError(f"The plugin {path} failed{where}: {type(error).__name__}: {error}") from error


@cache
def load_installed_plugins() -> None:
    """Import the modules that packages list under the entry-point group. A broken one does not stop the rest."""
    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        try:
            entry.load()
        except Exception as error:
            warn(f"The installed plugin '{entry.name}' failed to load: {error}", "plugin-failed")
