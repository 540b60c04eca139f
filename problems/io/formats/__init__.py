"""Network files, a module to a format. A new one is a module, and a line in `FORMATS`."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ....framework.errors import InputError, Notice
from ....framework.parameters.registry import Registry
from ...edge_list import EdgeList
from ..files.archives import is_archive, members
from ..files.source import NotText, Source
from ..options import ReadOptions
from ..tables.shapes import SHAPES, read_text
from . import (
    arrays,
    dimacs,
    dot,
    foreign,
    gdf,
    gexf,
    gml,
    graphml,
    json_text,
    konect,
    lgl,
    matlab,
    matrix_market,
    metis,
    nodelink,
    pajek,
    parquet,
    sif,
    tgf,
    ucinet,
    xgmml,
    xlsx,
)

_MOST_TRIED = 12  # Files of an archive.


class Format(NamedTuple):
    read: Callable[[Source], EdgeList]
    recognise: Callable[[Source], bool] | None = None  # None for those that only --format picks.


def _read_archive(source: Source) -> EdgeList:
    """The one network among an archive's files."""
    files, options = members(source.data, source.options), replace(source.options, member=None)
    if source.options.format == "zip":
        options = replace(options, format=None)
    found, failure = {}, InputError("the archive holds no network.")
    for name, data in files.items() if len(files) <= _MOST_TRIED else ():
        try:
            inner = Source(name, options, data)
            if is_archive(inner.data) and not (xlsx.recognise(inner) or arrays.is_npz(inner)):
                raise InputError("it is an archive inside an archive. Unpack it first.")
            found[name] = read_network(inner)
        except InputError as error:
            failure = InputError(f"in {name}: {error}")
    named = [name for name in found if re.search(r"(?i)edge|link|(^|/)out\.", name)]
    if not found and len(files) <= 1:
        raise failure
    if len(found) != 1 and len(named) != 1:
        listed = ", ".join(list(found or files)[:20])
        raise InputError(f"it is not plain which file of the archive is the network: {listed}. Choose with --member.")
    name = (named or list(found))[0]
    source.reading["member"] = name
    if len(files) > 1:
        source.notices.append(
            Notice(f"Of the archive's {len(files)} files, {name} was read. For another, use --member.")
        )
    return found[name]


# Each is asked in turn whether it recognises a file: binary ones first, and last those with the faintest marks.
_BINARY = {
    "xlsx": Format(xlsx.read, xlsx.recognise),
    "npy": Format(arrays.read_npy, arrays.is_npy),
    "npz": Format(arrays.read_npz, arrays.is_npz),
    "matlab": Format(matlab.read, matlab.recognise),
    "parquet": Format(parquet.read, parquet.recognise),
    "zip": Format(_read_archive, lambda source: is_archive(source.data)),
}
_MARKED = {
    "graphml": Format(graphml.read, graphml.recognise),
    "gexf": Format(gexf.read, gexf.recognise),
    "xgmml": Format(xgmml.read, xgmml.recognise),
    "dot": Format(dot.read, dot.recognise),
    "json": Format(nodelink.read, json_text.recognise),
    "matrix-market": Format(matrix_market.read, matrix_market.recognise),
    "konect": Format(konect.read, konect.recognise),
    "dl": Format(ucinet.read, ucinet.recognise),
    "gdf": Format(gdf.read, gdf.recognise),
    "pajek": Format(pajek.read, pajek.recognise),
    "gml": Format(gml.read, gml.recognise),
}
_FAINT = {
    "dimacs": Format(dimacs.read, dimacs.recognise),
    "metis": Format(metis.read, metis.recognise),
    "lgl": Format(lgl.read, lgl.recognise),
    "tgf": Format(tgf.read, tgf.recognise),
    "sif": Format(sif.read, sif.recognise),
}
_TABLES = {shape: Format(partial(read_text, shape=shape)) for shape in SHAPES} | {"csv": Format(read_text)}
FORMATS: Registry[Format] = Registry("format")
for _name, _format in (_TABLES | _MARKED | _FAINT | _BINARY).items():
    FORMATS.add(_name, _format)
_ALIASES = {"mtx": "matrix-market", "net": "pajek", "paj": "pajek", "ucinet-dl": "dl", "ucinet": "dl", "gv": "dot"}
_ALIASES |= {"snap": "edgelist", "lfr": "edgelist", "edges": "edgelist", "matrix": "adjacency", "tsv": "csv"}
_ALIASES |= dict.fromkeys(("cx", "cx2", "cyjs", "jsonl", "vosviewer", "graphology", "kumu"), "json")
_ALIASES |= {"mat": "matlab", "nodexl": "xlsx", "infomap": "pajek", "tar": "zip", "adjlist": "adjacency-list"}


def _recognised(source: Source, formats: dict[str, Format]) -> str | None:
    return next((name for name, each in formats.items() if each.recognise and each.recognise(source)), None)


def detect_format(source: Source, faint: bool = True) -> str:
    """The format that the content shows, or `csv` for text that may be a table. Its reader then holds it to that."""
    foreign.refuse_binary(source)
    try:
        if name := _recognised(source, _BINARY) or _recognised(source, _MARKED):
            return name
        foreign.refuse_text(source)
        if foreign.is_markup(source):
            raise NotText
    except NotText:
        raise NotText(f"this is no network file. The formats are: {', '.join(FORMATS)}.") from None
    return (faint and _recognised(source, _FAINT)) or "csv"


def read_network(source: Source) -> EdgeList:
    options = source.options
    given = options.format and _ALIASES.get(options.format.lower(), options.format.lower())
    read = FORMATS.find(given).read if given else None
    # A container is opened whatever is given, since --format then speaks of what is inside.
    name = (_recognised(source, _BINARY) or given) if given else detect_format(source, faint=options.columns is None)
    if name == "xlsx" and given in SHAPES:
        read = partial(xlsx.read, shape=given)
    elif name != given or read is None:
        read = FORMATS[name].read
    source.reading = {"format": name} | source.reading
    edges = read(source)
    edges.declared |= name in ("pajek", "metis", "dimacs")
    edges.reading, edges.notices = source.reading | edges.reading, source.notices + edges.notices
    return edges


def unused_options(options: ReadOptions, reading: dict[str, str]) -> list[Notice]:
    """A notice for each option that means nothing to the format that was read."""
    kind = reading.get("format", "a Python object")
    fixed = kind in (*_MARKED, *_FAINT, "npy", "npz", "matlab", "built in", "a Python object")
    used = {
        "weight": not fixed or kind == "konect" or "attribute" in reading.get("weights", ""),
        "columns": not fixed or kind in ("konect", "json"),
        **dict.fromkeys(("header", "separator", "decimal"), (not fixed and kind != "data frame") or kind == "konect"),
        "sheet": kind == "xlsx" or "sheet" in reading,
        "member": kind in ("npz", "matlab") or "member" in reading,
        **dict.fromkeys(("standardise", "set_aside"), "features" in reading),
    }
    if "features" in reading:
        used |= {"weight": False, "columns": False}
    unused = [name for name in used if not used[name] and getattr(options, name) != getattr(ReadOptions, name)]
    return [
        Notice(f"--{name.replace('_', '-')} is not used: it means nothing for what was read ({kind}).", "unused-option")
        for name in unused
    ]
