"""Seeded random damage to the content of a file."""

import io
import json
import re
import zipfile

from samples import archive

TOKEN = re.compile(rb"\w+|\s+|.", re.DOTALL)
ODD_TOKENS = [b"", b"0", b"-1", b"1.5", b"99", b"9" * 30, b"9" * 5000, b"1e999", b"nan", b"x", "²".encode(), b"\xff"]
ODD_TOKENS += [bytes([mark]) for mark in b"\"'[]{}<>*#%:,=\n\t"]
JSON_VALUES = [None, True, 0, -1, 1.5, 10**400, float("nan"), "", "x", "\ud800", [], [1], [[]], [{}], {}, {"x": 1}]


def truncate(content, rng):
    return content[: rng.randrange(len(content))]


def change_byte(content, rng):
    position = rng.randrange(len(content))
    return content[:position] + bytes([rng.choice([0, 1, 2, 5, 14, 255, rng.randrange(256)])]) + content[position + 1 :]


def replace_token(content, rng):
    tokens = TOKEN.findall(content)
    tokens[rng.randrange(len(tokens))] = rng.choice([b"", rng.choice(tokens), rng.choice(ODD_TOKENS)])
    return b"".join(tokens)


def swap_tokens(content, rng):
    return b"".join(_swapped(TOKEN.findall(content), rng))


def delete_line(content, rng):
    lines = content.splitlines(keepends=True)
    del lines[rng.randrange(len(lines))]
    return b"".join(lines)


def swap_lines(content, rng):
    return b"".join(_swapped(content.splitlines(keepends=True), rng))


def _swapped(items, rng):
    first = rng.randrange(len(items))
    second = rng.randrange(len(items))
    items[first], items[second] = items[second], items[first]
    return items


def change_json_value(content, rng):
    """Delete a value, or give it another type. Values near the top are chosen more often."""
    document = container = json.loads(content)
    while container:
        key = rng.choice(list(container) if isinstance(container, dict) else range(len(container)))
        if container[key] and isinstance(container[key], list | dict) and rng.random() < 0.75:
            container = container[key]
            continue
        if rng.random() < 0.2:
            del container[key]
        else:
            container[key] = rng.choice(JSON_VALUES)
        break
    return json.dumps(document).encode()


def change_zip_member(content, rng):
    """Delete or damage one member, and keep the checksums valid so that the reader gets to see the damage."""
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    name = rng.choice(list(members))
    if rng.random() < 0.1:
        del members[name]
    else:
        members[name] = mutate(members[name], rng)
    return archive(members)


def _is_json(content):
    try:
        return isinstance(json.loads(content), list | dict)
    except ValueError:
        return False


def mutate(content, rng):
    """Return the content with one random change."""
    if not content:
        return content
    if content.startswith(b"PK\x03\x04") and rng.random() < 0.8:
        return change_zip_member(content, rng)
    if _is_json(content) and rng.random() < 0.7:
        return change_json_value(content, rng)
    changes = [truncate, change_byte, replace_token, replace_token, swap_tokens, delete_line, swap_lines]
    return rng.choice(changes)(content, rng)
