"""Formats that evocom knows but does not read. Each is refused by name, so that it is not misread as an edge list."""

import re

from ....framework.errors import InputError
from ...reading_rules import ReadingRule, is_on
from ..files.source import Source

_EXPORT = "Export the network as CSV or GraphML."
_UNPACK = "Unpack it first."

# Each entry has a pattern for the start of the file, a description of the file, and advice for the user.
_BINARY_SIGNATURES = (
    (rb"MATLAB 7\.3", "a MATLAB 7.3 file", "Save it with -v7."),
    (rb"\x89HDF\r\n", "an HDF5 file, such as .h5ad", _EXPORT),
    (rb"\x80[\x02-\x05][\x95c}\]()]", "a Python pickle", f"Loading a pickle can run any code. {_EXPORT}"),
    (rb"RD[AXB][23]\n|[XB]\n\x00\x00\x00[\x02\x03]", "an R data file", "Write it with write.csv or write_graph."),
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office file", "Save it as .xlsx or CSV, without a password."),
    (rb"(?s)PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file", "Save it as .xlsx or CSV."),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"ARROW1|FEA1", "an Arrow or Feather file", "Save it as Parquet or CSV."),
    (rb"\xe2\x9b\xbe gt", "a graph-tool file", _EXPORT),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7z or RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18", "a Zstandard or LZ4 file", _UNPACK),
)
_TEXT_SIGNATURES = (
    (r"version https://git-lfs", "a Git LFS pointer", "Fetch the file itself with git lfs pull."),
    (r"(#.*\n)*+LEDA\.GRAPH", "a LEDA graph", _EXPORT),
    (r"\(tlp\b", "a Tulip file", _EXPORT),
    (r"(?i:\*(node|tie) (data|properties))", "a NetDraw VNA file", "Save it as DL or Pajek."),
    (r">>(graph6|sparse6|digraph6)<<", "a graph6 or sparse6 file", _EXPORT),
    (r"(graph|flowchart) (TD|TB|BT|LR|RL);?\n|@startuml", "a Mermaid or PlantUML diagram", _EXPORT),
    (r"(#.*\n)*+(?i:@prefix|@base)\s|<https?://[^>\n]*> <", "an RDF file", _EXPORT),
    (r"(%.*\n)*+(?i:@relation)\s", "a Weka ARFF table", _EXPORT),
    (r"#NEXUS|\(+[^\s()]*,\S*\)[^\s()]*;$", "a phylogeny in NEXUS or Newick format", _EXPORT),
    (r"(?i:(--.*\n)*+(create table|insert into|drop table))\s|(CREATE|MERGE) \(", "an SQL or Cypher script", _EXPORT),
    (r"(NAME|TYPE) ?:.*\n(.*\n){0,5}DIMENSION ?:", "a TSPLIB instance", _EXPORT),
    (r"(#.*\n)*+#(TYPE|LAYERS|ACTORS|EDGES)\b.*\n(?s:.*)^#(EDGES|LAYERS|ACTORS)$", "a multinet file", _EXPORT),
    (r"(#.*\n)*+(%YAML|(---\n)?[\w-]+:\n(- |[\w-]+:\s))", "a YAML file", "Write it as JSON."),
    (r"FN Clarivate|FN Thomson|TY  - |@\w+\{[^\s,]+,", "a bibliography", "Build a network from it first."),
)
_TABLE_LIKE_SIGNATURES = (
    (r"<NUMBER OF (ZONES|NODES)>", "a TNTP file", "Save its table of links as CSV."),
    (r"\[?\s*\{\s*u?'[^'\n]*':", "a dictionary as Python prints it", "Write the network with json.dump."),
)
# These formats have no reliable signature in their content.
_SUFFIXES = {
    ".g6": "a graph6 file",
    ".s6": "a sparse6 file",
    ".ttl": "an RDF file",
    ".yaml": "a YAML file",
    ".yml": "a YAML file",
    ".gephi": "a Gephi project",
    ".cys": "a Cytoscape session",
    ".docx": "a Word document",
    ".##h": "a binary UCINET file",
    ".##d": "a binary UCINET file",
}
_OTHER_DOCUMENT = re.compile(
    r"(?i)<\?xml|<!doctype|<html|<svg|%pdf|%!ps|\{\\rtf|#!/|<(?P<tag>[\w:]+)[ >](?s:.*)</(?P=tag)>"
)
# Some text signatures can backtrack, so they are matched against a short sample.
_SAMPLE_CHARACTERS = 10_000


def refusal_by_bytes_or_suffix(source: Source) -> InputError | None:
    """Return the error for a file whose first bytes or suffix show an unsupported format, or else None."""
    for pattern, description, advice in _BINARY_SIGNATURES:
        if re.match(pattern, source.start):
            return _refusal(description, advice)
    if source.suffix in _SUFFIXES:
        return _refusal(_SUFFIXES[source.suffix], _EXPORT)
    return None


def refusal_by_text(source: Source) -> InputError | None:
    """Return the error for a file whose first lines show an unsupported format, or else None."""
    signatures = _TEXT_SIGNATURES + (_TABLE_LIKE_SIGNATURES if is_on(ReadingRule.NOT_AN_EDGE_LIST) else ())
    for pattern, description, advice in signatures:
        if re.match(pattern, source.head[:_SAMPLE_CHARACTERS], re.MULTILINE):
            return _refusal(description, advice)
    return None


def _refusal(description: str, advice: str) -> InputError:
    return InputError(f"this is {description}, which evocom does not read. {advice}")


def is_other_document(source: Source) -> bool:
    """Return whether the file is a web page, a drawing, a script, or XML that no format has recognised."""
    match = _OTHER_DOCUMENT.match(source.head)
    if match is None:
        return False
    # A node's name may look like a tag, so an unknown tag counts only if it encloses the whole file.
    return match["tag"] is None or source.text.rstrip().endswith(f"</{match['tag']}>")
