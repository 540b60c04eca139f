"""How a checkpoint stores the way its network was read, and gets that network back after the readers have changed."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, TypedDict

from ...framework.errors import InputError
from ..network import Network
from ..reading import ColumnName, Reading
from ..reading_rules import ReadingRule, only_rules
from .networks import read_quietly
from .options import ReadOptions


class StoredReading(TypedDict):
    """One way to read an input, as plain data."""

    rules: list[str]  # The values of the `ReadingRule`s that are on.
    options: dict[str, Any]  # Fields of `ReadOptions`.


def stored_readings(network: Network) -> list[StoredReading]:
    """Return the ways to read this network again: with each guess spelled out, and with the options as they were given.

    The first still works if a guess changes. The second is needed because an option can have a side effect that the
    guess does not have. For example, `columns` turns off the detection of some formats.
    """
    reading = network.reading
    given = {name: value for name, value in reading.options.items() if name != "nodes"}
    rules = list(reading.rules)
    if reading.features and reading.neighbour_recall is None:
        # The search was exact, and must stay so if faiss is installed later.
        rules = [rule for rule in rules if rule != ReadingRule.APPROXIMATE_NEIGHBOURS]
    return [StoredReading(rules=rules, options=options) for options in (_guesses_as_options(network) | given, given)]


def find_stored_network(
    source: Any, options: ReadOptions, readings: Iterable[StoredReading], fingerprint: str
) -> Network | None:
    """Read the source in each stored way, and return the first network that has the fingerprint.

    The user's `options` take precedence over the stored ones. A `Network` is read again from its file.
    """
    given = options.changed()
    if isinstance(source, Network):
        if not _is_as_in_its_file(source):
            return None
        given = source.reading.options | given
        source = source.reading.path
    for stored in readings:
        with only_rules(stored["rules"]), suppress(InputError):
            network = read_quietly(source, ReadOptions(**stored["options"] | given))
            if network.fingerprint() == fingerprint:
                return network
    return None


def _is_as_in_its_file(network: Network) -> bool:
    """Return whether the network came from a file, and neither of them has been changed since."""
    reading = network.reading
    if reading.path is None:
        return False
    try:
        return read_quietly(reading.path, ReadOptions(**reading.options)).fingerprint() == network.fingerprint()
    except InputError:
        return False


def _guesses_as_options(network: Network) -> dict[str, Any]:
    """Return the options that ask for what the readers have detected, as far as options can say that."""
    reading = network.reading
    options = {
        "format": reading.shape if reading.format in ("csv", "xlsx") else reading.format,
        "member": reading.member or reading.array,
        "sheet": reading.sheet,
        "encoding": reading.encoding,
        "separator": reading.separator,
        "decimal": "," if reading.decimal_comma else None,
        **_table_options(reading),
    }
    if not reading.features:
        options |= {"directed": network.directed, "bipartite": network.bipartite}
    return {name: value for name, value in options.items() if value is not None}


def _table_options(reading: Reading) -> Mapping[str, Any]:
    options: dict[str, Any] = {}
    if reading.header is not None and not reading.has_size_line:  # `header=False` would make that line an edge.
        options["header"] = bool(reading.header)
    if reading.ends is not None:
        options["columns"] = ",".join(_as_option(column) for column in reading.ends)
    if reading.weight is not None and not reading.has_dictionaries:  # There, `weight` names a key and not a column.
        options["weight"] = reading.weight if isinstance(reading.weight, str) else _as_option(reading.weight)
    return options


def _as_option(column: ColumnName) -> str:
    """Refer to a column by its number. If the headings are numbers, an option would be taken as one of those."""
    return column.heading if column.heading.isdecimal() else str(column.position + 1)
