"""What a command does before it reads anything: protecting files, and loading plugins."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from .output.progress import announce_compiling


def load_plugins(paths: Iterable[str]) -> None:
    from ..algorithms import recipes  # noqa: F401  (Ours are registered first, so a plugin cannot take their names.)
    from ..framework.parameters.plugins import load_installed_plugins, load_plugin

    announce_compiling()
    load_installed_plugins()
    for path in paths:
        load_plugin(path)


def protect_inputs(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse to overwrite a file that is being read, or to write one file twice."""
    existing_inputs = [path for path in inputs if path and os.path.isfile(path)]
    seen: set[Path] = set()
    for output in filter(None, outputs):
        if os.path.isfile(output) and any(os.path.samefile(output, path) for path in existing_inputs):
            raise click.UsageError(f"{output} is an input of this command. Write to another file.")
        if Path(output).resolve() in seen:
            raise click.UsageError(f"{output} is named twice among the files to write.")
        seen.add(Path(output).resolve())
