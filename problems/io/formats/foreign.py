"""Formats that are known and not read. Each is refused by its name, so that none passes for a list of edges."""

import re

from ....framework.errors import InputError
from ..files.source import Source

_EXPORT = "Export the network as CSV or GraphML."
_UNPACK = "Unpack it first."
_BINARY = (
    (rb"MATLAB 7\.3", "a MATLAB 7.3 file", "Save it with -v7."),
    (rb"\x89HDF\r\n", "an HDF5 file, such as .h5ad", _EXPORT),
    (rb"\x80[\x02-\x05][\x95c}\]()]", "a Python pickle, which can run code and is never loaded", _EXPORT),
    (rb"RD[AXB][23]\n|[XB]\n\x00\x00\x00[\x02\x03]", "an R data file", "Write it with write.csv or write_graph."),
    (rb"\xd0\xcf\x11\xe0", "an old Office file, or a locked one", "Save it as .xlsx or CSV, without a password."),
    (rb"(?s)PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file", "Save it as .xlsx or CSV."),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"ARROW1|FEA1", "an Arrow or Feather file", "Save it as Parquet or CSV."),
    (rb"\xe2\x9b\xbe gt", "a file of graph-tool's", _EXPORT),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18", "compressed with Zstandard or LZ4", _UNPACK),
)
_TEXT = (
    (r"version https://git-lfs", "a Git LFS pointer, and not the file itself", "Fetch it with git lfs pull."),
    (r"(#.*\n)*+LEDA\.GRAPH", "a LEDA graph", _EXPORT),
    (r"\(tlp\b", "a file of Tulip's", _EXPORT),
    (r"(?i:\*(node|tie) (data|properties))", "a VNA file of NetDraw's", "Save it as DL or Pajek."),
    (r">>(graph6|sparse6|digraph6)<<", "in graph6 or sparse6", _EXPORT),
    (r"(graph|flowchart) (TD|TB|BT|LR|RL);?\n|@startuml", "a Mermaid or PlantUML diagram", _EXPORT),
    (r"(#.*\n)*+(?i:@prefix|@base)\s|<https?://[^>\n]*> <", "RDF", _EXPORT),
    (r"(%.*\n)*+(?i:@relation)\s", "an ARFF table of Weka's", _EXPORT),
    (r"#NEXUS|\(+[^\s()]*,\S*\)[^\s()]*;$", "a phylogeny in NEXUS or Newick", _EXPORT),
    (r"(?i:(--.*\n)*+(create table|insert into|drop table))\s|(CREATE|MERGE) \(", "SQL or Cypher", _EXPORT),
    (r"(NAME|TYPE) ?:.*\n(.*\n){0,5}DIMENSION ?:", "a TSPLIB instance", _EXPORT),
    (r"(#.*\n)*+#(TYPE|LAYERS|ACTORS|EDGES)\b.*\n(?s:.*)^#(EDGES|LAYERS|ACTORS)$", "a file of multinet's", _EXPORT),
    (r"(#.*\n)*+(%YAML|(---\n)?[\w-]+:\n(- |[\w-]+:\s))", "YAML", "Write it as JSON."),
    (r"FN Clarivate|FN Thomson|TY  - |@\w+\{[^\s,]+,", "a bibliography", "Make a network of it first."),
)
_NO_NETWORK = re.compile(r"(?i)<\?xml|<!doctype|<html|<svg|%pdf|%!ps|\{\\rtf|#!/|<([\w:]+)[ >](?s:.*)</\1>")
_SUFFIXES = {".g6": "graph6", ".s6": "sparse6", ".ttl": "RDF", ".yaml": "YAML", ".yml": "YAML", ".gephi": "Gephi's own"}
_SUFFIXES |= {".cys": "a Cytoscape session", ".docx": "Word's", ".##h": "UCINET's own", ".##d": "UCINET's own"}


def refuse_binary(source: Source) -> None:
    for pattern, name, advice in _BINARY:
        if re.match(pattern, source.data):
            raise InputError(f"this is {name}, and evocom does not read that. {advice}")
    if source.suffix in _SUFFIXES:
        raise InputError(f"its format is {_SUFFIXES[source.suffix]}, and evocom does not read that. {_EXPORT}")


def refuse_text(source: Source) -> None:
    for pattern, name, advice in _TEXT:
        if re.match(pattern, source.head[:10_000], re.MULTILINE):
            raise InputError(f"this is {name}, and evocom does not read that. {advice}")


def is_markup(source: Source) -> bool:
    """Whether it is a page, a drawing, a script or XML of some other kind."""
    found = _NO_NETWORK.match(source.head)
    return bool(found and (not found[1] or source.text.rstrip().endswith(f"</{found[1]}>")))
