"""Network files. Content decides the format. A new one is a module, and a line in `FORMATS`."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...framework.files import PathLike
from ...framework.registry import Registry
from ..draft import Draft
from . import gexf, gml, graphml, konect, matrix_market, metis, nodelink, pajek, ucinet, xlsx
from .options import ReadOptions
from .source import NotText, Source
from .tables import read_table


class Format(NamedTuple):
    read: Callable[[Source], Draft]
    recognise: Callable[[Source], bool] | None = None  # None for those that only --format picks.


FORMATS: Registry[Format] = Registry("format")
for _name, _module in {
    "xlsx": xlsx,
    "graphml": graphml,
    "gexf": gexf,
    "json": nodelink,
    "matrix-market": matrix_market,
    "konect": konect,
    "dl": ucinet,
    "pajek": pajek,
    "gml": gml,
    "metis": metis,
}.items():
    FORMATS.add(_name, Format(_module.read, _module.recognise))
for _name in ("edgelist", "adjacency", "biadjacency", "adjacency-list"):
    FORMATS.add(_name, Format(partial(read_table, shape=_name)))
FORMATS.add("csv", Format(read_table))
_ALIASES = {"mtx": "matrix-market", "net": "pajek", "paj": "pajek", "ucinet-dl": "dl", "ucinet": "dl"}
_ALIASES |= {"snap": "edgelist", "lfr": "edgelist", "edges": "edgelist", "matrix": "adjacency", "tsv": "csv"}


def detect_format(source: Source) -> str:
    if (given := source.options.format) is not None:
        return _ALIASES.get(given.lower(), given.lower())
    try:
        name = next((name for name, each in FORMATS.items() if each.recognise and each.recognise(source)), None)
        if name is None and source.text[:1000].lstrip().lower().startswith(("<?xml", "<!doctype", "<html", "%pdf")):
            raise NotText
    except NotText:
        raise NotText(f"this is no network file. The formats are: {', '.join(FORMATS)}.") from None
    return name or "csv"


def read_file(path: PathLike, options: ReadOptions) -> Draft:
    source = Source(path, options)
    name = detect_format(source)
    source.reading = {"format": name} | source.reading
    draft = FORMATS.find(name).read(source)
    draft.reading, draft.notices = source.reading | draft.reading, source.notices + draft.notices
    return draft
