"""`evocom list`."""

from typing import Any

import click

from .. import options
from ..output.terminal import emit_json, show, show_table
from ..preparing import load_plugins
from ..settings import Command


@click.command("list", cls=Command)
@click.argument("name", required=False)
@options.as_json
@options.plugins
def list_names(name: str | None, as_json: bool, plugins: tuple[str, ...]) -> None:
    """List the algorithms, problems and other parts.

    NAME is one kind of part, such as algorithms, or one part, such as memetic. For a part, its parameters are shown.
    """
    load_plugins(plugins)
    from ...algorithms.pipeline.catalogue import catalogue, details

    sections = catalogue()
    document: dict[str, Any]
    if name is None:
        document = sections
    elif name in sections:
        document = {name: sections[name]}
    else:
        document = details(name)
    if as_json:
        emit_json(document)
    elif name is None or name in sections:
        _show_sections(document)
    else:
        _show_details(document)


def _show_sections(sections: dict[str, list[dict[str, str]]]) -> None:
    for title, entries in sections.items():
        header = [title.capitalize()] + ["" for _ in list(entries[0])[1:]]
        show_table(header, [list(entry.values()) for entry in entries])
        show()
    show("For the parameters and the source of one of these: evocom list NAME")


def _show_details(entry: dict[str, Any]) -> None:
    show(f"{entry['name']} ({entry['kind']})", bold=True)
    for line in entry["description"].splitlines():
        show(line)
    for key in ("problem", "source"):
        if entry.get(key):
            show(f"{key.capitalize()}: {entry[key]}")
    if entry["parameters"]:
        show()
        show_table(["Parameter", "Default", "Meaning"], map(_parameter_row, entry["parameters"]))


def _parameter_row(parameter: dict[str, Any]) -> list[str]:
    default = parameter["default"]
    as_typed = str(default).lower() if default is None or isinstance(default, bool) else str(default)
    meaning = parameter["help"]
    if parameter["choices"]:
        meaning += f" One of: {', '.join(parameter['choices'])}."
    if parameter["aliases"]:
        meaning += f" Also called: {', '.join(parameter['aliases'])}."
    return [parameter["name"], as_typed, meaning]
