"""Parse JSON and JSON Lines with a limit on the depth, and extract the tables that they hold."""

import json
import re
from itertools import accumulate
from typing import Any

from ....framework.errors import InputError
from ...reading_rules import ReadingRule, is_on
from ..files.errors import recursion_guard, truncated_file_error
from ..files.source import Source
from ..tables.splitting import Table, cell_text, table_from_rows

JsonObject = dict[str, Any]

# A comment or a Markdown fence. Removing it is safe, because no line of valid JSON begins like this.
_COMMENT_LINE = re.compile(r"^[ \t]*+(#|//|```).*", re.MULTILINE)
# The start of an object, or of a list of objects or lists. A bracket alone could also start a row of an edge list.
_OPENING = re.compile(r'\{\s*("[^"]*"\s*:|\}\Z)|\[\s*(\{\s*"|\[\s*["\d-]|\]\Z)')
_LIST_OF_SCALARS = re.compile(r'\[(\s*(-?[\d.]+|"[^"]*"|null)\s*(,|\]\Z))++\s*\S*')
_NETWORK_KEY = re.compile(r'"(nodes|links|edges)"\s*:\s*\[')
# Strings are matched too, so that brackets inside them are skipped.
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|([\[\]{}])')
_ASSIGNMENT = re.compile(r"(export )?(var|let|const) [\w$]+ *=")
_VISIBLE_CHARACTER = re.compile(r"\S")
_SAMPLE_CHARACTERS = 10_000  # The start of a file is enough to recognise JSON.
# Some programs keep the attributes of a node or an edge in an object under one of these keys.
_ATTRIBUTE_KEYS = ("attributes", "properties", "metadata")


def recognise(source: Source) -> bool:
    head = _COMMENT_LINE.sub("", source.head[:_SAMPLE_CHARACTERS]).strip()
    return bool(_OPENING.match(head) or _LIST_OF_SCALARS.fullmatch(head) or _NETWORK_KEY.search(head))


def parse(source: Source) -> Any:
    """Return the JSON document. If several documents follow one another, as in JSON Lines, return a list of them."""
    text = _COMMENT_LINE.sub("", source.text)
    depth_changes = [1 if bracket in "[{" else -1 for bracket in _STRING_OR_BRACKET.findall(text) if bracket]
    source.options.enforce("max_depth", max(accumulate(depth_changes), default=0), "nests its values too deeply")
    documents = _decode_documents(text, has_open_brackets=sum(depth_changes) > 0)
    if len(documents) > 1:
        source.reading.format = "jsonl"
    return documents[0] if len(documents) == 1 else documents


def _decode_documents(text: str, has_open_brackets: bool) -> list[Any]:
    decoder = json.JSONDecoder()
    documents = []
    offset = 0
    with recursion_guard():
        while start := _VISIBLE_CHARACTER.search(text, offset):
            try:
                document, offset = decoder.raw_decode(text, start.start())
            except json.JSONDecodeError as error:
                if _ASSIGNMENT.match(text, start.start()):
                    raise InputError("this is JavaScript, and not JSON. Write its data with JSON.stringify.") from error
                if has_open_brackets:
                    raise truncated_file_error("a JSON list or object is never closed") from error
                raise InputError(f"line {error.lineno}: the JSON is damaged ({error.msg}).") from error
            except ValueError as error:  # Python limits the number of digits that it converts to an integer.
                raise InputError("the JSON holds a number with too many digits.") from error
            documents.append(document)
    return documents


def flatten(entry: Any) -> JsonObject:
    """Return a copy of the fields of a node or an edge, including those that are nested one level down.

    An entry that is not an object is taken as the id of a node.
    """
    if not isinstance(entry, dict):
        return {"id": entry}
    data = entry.get("data")
    if isinstance(data, dict):
        # Cytoscape.js keeps everything in "data". The other fields then only describe the drawing.
        is_complete = "source" in data or "id" in data
        return dict(data) if is_complete else entry | data
    own_fields = dict(entry)
    nested_fields: JsonObject = {}
    for key in _ATTRIBUTE_KEYS:
        if isinstance(entry.get(key), dict) and is_on(ReadingRule.JSON_DIALECTS):
            nested_fields |= own_fields.pop(key)
    return nested_fields | own_fields


def as_table(document: Any, source: Source) -> Table | None:
    """Return the table in a document of records, rows or columns, as pandas writes them. Otherwise return None."""
    rows = _rows_of_object(document) if isinstance(document, dict) else document
    if not isinstance(rows, list) or not rows:
        return None
    if all(isinstance(row, dict) for row in rows):
        rows = _rows_of_records(rows, source)
    if not all(isinstance(row, list) for row in rows):
        return None
    return table_from_rows(source, (list(map(cell_text, row)) for row in rows))


def _rows_of_object(document: JsonObject) -> list[Any] | None:
    """Return the rows or records under the key "data", or else the rows of an object that maps names to columns."""
    data = document.get("data")
    if isinstance(data, list):
        return [document["columns"], *data] if "columns" in document else data
    if not all(isinstance(column, list | dict) for column in document.values()):
        return None
    columns = [list(column.values()) if isinstance(column, dict) else column for column in document.values()]
    if len(set(map(len, columns))) != 1:
        return None
    return [list(document), *map(list, zip(*columns))]


def _rows_of_records(entries: list[JsonObject], source: Source) -> list[list[Any]]:
    """Return a header with all the keys, followed by one row for each record."""
    records = list(map(flatten, entries))
    header = list(dict.fromkeys(key for record in records for key in record))
    source.check_expansion(len(header) * len(records))
    return [header, *([record.get(key) for key in header] for record in records)]
