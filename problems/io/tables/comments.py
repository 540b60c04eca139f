"""Compare an edge list with what the comments in its file declare."""

import re

from ....framework.errors import Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from .preamble import Body
from .splitting import Table

_COUNT = r"(\d{1,3}(?:,\d{3}){1,5}|\d{1,18})(?![\d.])"
_DIRECTED_FLAG = re.compile(r"[#%]directed:(true|yes|1)")
# These limits bound the time that a file with very many or very long comments takes.
_MAX_LEADING_COMMENTS = 200
_MAX_COMMENTS = 1000
_MAX_COMMENT_LENGTH = 1000


def apply_comments(table: Table, body: Body, edges: EdgeList) -> None:
    """Make the edges directed if a comment declares that, and add notices where comments and rows disagree."""
    source = table.source
    source.reading.n_comment_lines = len(table.comments)
    leading = [comment for comment in table.comments[:_MAX_LEADING_COMMENTS] if comment.line < body.first_line]
    text = "\n".join(comment.text[:_MAX_COMMENT_LENGTH] for comment in leading).lower()
    if notice := _size_mismatch(text, edges):
        source.notices.append(notice)
    _apply_direction(table, text, edges)
    _report_commented_edge(table, body)


def _declared_count(text: str, nouns: str) -> int | None:
    """Find the number in `edges: 13`, `number of edges = 13` or `13 edges`. `nouns` is a regular expression."""
    match = re.search(rf"\b(?:{nouns})[ \t]*[:=][ \t]*{_COUNT}", text)
    match = match or re.search(rf"(?<![\w.,]){_COUNT} (?:{nouns})\b", text)
    return int(match[1].replace(",", "")) if match else None


def _size_mismatch(text: str, edges: EdgeList) -> Notice | None:
    n_rows = len(edges.sources)
    n_edges = _declared_count(text, "edges|links|arcs")
    if n_edges is not None and n_rows < n_edges:
        message = f"A comment declares {n_edges:,} edges, but the file has only {n_rows:,}. Check that it is complete."
        return Notice(message, "edge-count-mismatch")
    if n_edges is not None and n_rows not in (n_edges, 2 * n_edges):  # An edge may be listed in both directions.
        message = f"A comment declares {n_edges:,} edges, but the file has {n_rows:,} rows."
        return Notice(message, "edge-count-mismatch")
    n_nodes = _declared_count(text, "nodes|vertices")
    if n_nodes is not None and n_nodes != len(edges.nodes):
        message = f"A comment declares {n_nodes:,} nodes, but the rows name {len(edges.nodes):,}."
        return Notice(message, "node-count-mismatch")
    return None


def _apply_direction(table: Table, text: str, edges: EdgeList) -> None:
    """Follow a flag such as `# directed: true`. The word "directed" in a sentence only gives a notice."""
    flags = text.replace("=", ":").replace(" ", "").replace("\t", "")
    if _DIRECTED_FLAG.search(flags) and is_on(ReadingRule.DIRECTION_FROM_COMMENT):
        edges.directed = True
    elif " directed" in text and "directed:" not in flags and table.source.options.directed is None:
        message = "A comment calls the network directed, but it was read as undirected. To change that, use --directed."
        table.source.notices.append(Notice(message, "possibly-directed"))


def _report_commented_edge(table: Table, body: Body) -> None:
    """Add a notice for the first comment among the rows that may be an edge from a node such as `#topic`."""
    for line, text in table.comments[:_MAX_COMMENTS]:
        name_follows_marker = text.lstrip("#%/")[:1].isalnum()
        if line > body.first_line and name_follows_marker and len(table.split(text)) == len(body.columns):
            message = f"Line {line} was skipped as a comment. If it is an edge, put its first name in quotes."
            table.source.notices.append(Notice(message, "comment-skipped"))
            return
