"""`evocom list`."""

from typing import Any

import click

from .. import options
from ..output.terminal import emit_json, show, show_table


@click.command("list")
@click.argument("name", required=False)
@options.as_json
@options.plugins
def list_names(name: str | None, as_json: bool, plugins: tuple[str, ...]) -> None:
    """List algorithms, problems, operators and the like; with NAME, its parameters and source."""
    options.load_plugins(plugins)
    from ...algorithms.pipeline.catalogue import catalogue, details

    sections = catalogue()
    if name is None or name in sections:
        chosen = sections if name is None else {name: sections[name]}
        emit_json(chosen) if as_json else _show_sections(chosen)
    else:
        entry = details(name)
        emit_json(entry) if as_json else _show_details(entry)


def _show_sections(sections: dict[str, list[dict[str, str]]]) -> None:
    for title, entries in sections.items():
        show_table([title.capitalize(), *[""] * (len(entries[0]) - 1)], [list(entry.values()) for entry in entries])
        show()
    show("For parameters and sources: evocom list NAME")


def _show_details(entry: dict[str, Any]) -> None:
    show(f"{entry['name']} ({entry['kind']})", bold=True)
    for line in entry["description"].splitlines():
        show(line)
    for key in ("problem", "source"):
        if entry.get(key):
            show(f"{key.capitalize()}: {entry[key]}")
    if entry["parameters"]:
        rows = [
            [
                each["name"],
                _spelt(each["default"]),
                each["help"] + f" One of: {', '.join(each['choices'])}." * bool(each["choices"]),
            ]
            for each in entry["parameters"]
        ]
        show()
        show_table(["Parameter", "Default", "Meaning"], rows)


def _spelt(value: object) -> str:
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
