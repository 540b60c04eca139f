"""Detect the format of a file from its content, and call that format's reader."""

from contextlib import suppress

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.errors import NotText
from ..files.source import Source
from . import infomap, unsupported
from .registry import FIRST, FORMATS, Stage


def read_network(source: Source) -> EdgeList:
    """Read a file in the format that the user named, or else in the detected one."""
    requested = FORMATS.resolve(source.options.format)
    if requested is None:
        # --columns shows that the user sees the file as a table.
        name = detect_format(source, faint=source.options.columns is None)
        if name in ("csv", "pajek") and is_on(ReadingRule.INFOMAP_TREE_REFUSED) and infomap.is_tree(source):
            raise infomap.not_a_network()
    else:
        # A binary container is always opened. --format then describes what is inside it.
        name = recognised_format(source, Stage.BINARY) or requested
    file_format = FORMATS[name]
    source.reading.format = name
    source.reading.used_options.update(file_format.options)
    edges = file_format.read(source)
    edges.nodes_declared |= file_format.declares_nodes
    edges.reading.complete_from(source.reading)
    edges.notices = source.notices + edges.notices
    return edges


def detect_format(source: Source, faint: bool = True) -> str:
    """Return the name of the file's format, or "csv" for text that may be a table. The reader validates the rest.

    Args:
        source: The file.
        faint: Whether to try the formats of `Stage.HEURISTIC`, whose files could also be tables.

    Raises:
        NotText: If the file is neither in a known format nor possibly a table.
        InputError: If the file is in a known format that evocom does not support.
    """
    refusal = unsupported.refusal_by_bytes_or_suffix(source)
    if refusal is not None:
        name = _added_format(source)
        if name is None:
            raise refusal
        return name
    try:
        name = recognised_format(source, Stage.BINARY) or recognised_format(source, Stage.TEXT)
    except NotText:
        raise _not_a_network() from None
    if name is not None:
        return name
    refusal = unsupported.refusal_by_text(source)
    if refusal is not None:
        raise refusal
    if unsupported.is_other_document(source):
        raise _not_a_network()
    if faint:
        name = recognised_format(source, Stage.HEURISTIC)
    return name or "csv"


def recognised_format(source: Source, stage: Stage, only_first: bool = False) -> str | None:
    """Return the first format of this stage that recognises the file. `only_first` tries only the order `FIRST`."""
    for name, file_format in FORMATS.items():
        if file_format.stage != stage or (only_first and file_format.order > FIRST):
            continue
        if file_format.recognise is not None and file_format.recognise(source):
            return name
    return None


def _added_format(source: Source) -> str | None:
    """Return a newly added format that reads a file of an otherwise unsupported kind, if there is one."""
    for stage in (Stage.BINARY, Stage.TEXT, Stage.HEURISTIC):
        with suppress(InputError):  # A text format cannot decode a binary file.
            name = recognised_format(source, stage, only_first=True)
            if name is not None:
                return name
    return None


def _not_a_network() -> NotText:
    return NotText(f"this is no network file that evocom can read. The supported formats are: {', '.join(FORMATS)}.")
