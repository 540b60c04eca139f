"""JSON and JSON Lines, without boundless nesting, and the tables that they hold."""

import json
import re
from itertools import accumulate
from typing import Any

from ....framework.errors import InputError
from ..files.source import Source, ends_early
from ..tables.splitting import Table, spelt, table_of

_REMARK = re.compile(r"^[ \t]*+(#|//|```).*", re.MULTILINE)  # No line of JSON begins so.
_OPENING = re.compile(r'\{\s*("[^"]*"\s*:|\}\Z)|\[\s*(\{\s*"|\[\s*["\d-]|\]\Z)')
_FLAT_LIST = re.compile(r'\[(\s*(-?[\d.]+|"[^"]*"|null)\s*(,|\]\Z))++\s*\S*')


def recognise(source: Source) -> bool:
    head = _REMARK.sub("", source.head[:10_000]).strip()
    return bool(
        _OPENING.match(head) or _FLAT_LIST.fullmatch(head) or re.search(r'"(nodes|links|edges)"\s*:\s*\[', head)
    )


def parse(source: Source) -> Any:
    """The document, or the list of the documents that follow one another."""
    text = _REMARK.sub("", source.text)
    steps = [1 if mark in "[{" else -1 for mark in re.findall(r'"(?:[^"\\]++|\\.)*+"?|([\[\]{}])', text) if mark]
    source.options.enforce("max_depth", max(accumulate(steps), default=0), "nests its values too deep")
    decode, blank, documents, at = json.JSONDecoder().raw_decode, re.compile(r"\s*"), [], 0
    try:
        while (at := blank.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decode(text, at)
            documents.append(document)
    except json.JSONDecodeError as error:
        if sum(steps) > 0:
            raise ends_early("its JSON is never closed") from error
        raise InputError(f"line {error.lineno}: the JSON is damaged ({error.msg}).") from error
    if len(documents) > 1:
        source.reading["format"] = "jsonl"
    return documents[0] if len(documents) == 1 else documents


def flattened(entry: Any) -> dict[str, Any]:
    """A node's or an edge's fields, with those that it keeps one level down."""
    if not isinstance(entry, dict):
        return {"id": entry}
    if isinstance(entry.get("data"), dict):
        return ({} if "source" in entry["data"] or "id" in entry["data"] else entry) | entry["data"]
    nested = [key for key in ("attributes", "properties", "metadata") if isinstance(entry.get(key), dict)]
    inner = {name: value for key in nested for name, value in entry[key].items()}
    return inner | {name: value for name, value in entry.items() if name not in nested}


def as_table(document: Any, source: Source) -> Table | None:
    """Records, rows, or columns, as pandas writes each of them. None for any other JSON."""
    if isinstance(document, dict) and isinstance(document.get("data"), list):
        document = [document["columns"], *document["data"]] if "columns" in document else document["data"]
    elif isinstance(document, dict) and document and all(isinstance(each, list | dict) for each in document.values()):
        columns = [list(each.values()) if isinstance(each, dict) else each for each in document.values()]
        document = [list(document), *map(list, zip(*columns))] if len(set(map(len, columns))) == 1 else None
    if not isinstance(document, list) or not document:
        return None
    if all(isinstance(entry, dict) for entry in document):
        records = list(map(flattened, document))
        names = list(dict.fromkeys(name for record in records for name in record))
        source.check_expansion(len(names) * len(records))
        document = [names, *([record.get(name) for name in names] for record in records)]
    if not all(isinstance(row, list) for row in document):
        return None
    return table_of(source, ([spelt(cell) for cell in row] for row in document))
