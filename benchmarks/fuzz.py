"""Fuzz the readers with atheris: `python benchmarks/fuzz.py -max_total_time=600 -timeout=10`.

With `times` as the first argument, it fuzzes the parser of times instead. Any outcome but a result or an `InputError`
is a find.
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["evocom"], exclude=["evocom.problems.kernels.graph"]):
    from evocom.framework import InputError
    from evocom.problems import load_network
    from evocom.problems.io.partitions.reader import CommunityReader
    from evocom.problems.transforms.intervals import Slicing, slice_events
    from evocom.problems.transforms.time_slices import format_slice_bound
    from evocom.problems.transforms.times import read_times

TESTS = Path(__file__).parents[1] / "tests"
FOLDER = Path(tempfile.mkdtemp())
NETWORK = load_network(TESTS / "inputs/plain.txt")


def read(content: bytes) -> None:
    (path := FOLDER / "file").write_bytes(content)
    with suppress(InputError):
        network = load_network(path, max_nodes=100_000)
        assert len(set(network.nodes)) == len(network) > network.targets.max(initial=0)
    with suppress(InputError):
        CommunityReader(NETWORK).load(path)


def cut_times(content: bytes) -> None:
    """The first line holds the heading, the window and the order of dates. Each other line is a time."""
    first_line, *times = content.decode(errors="replace").split("\n")
    heading, window, order, *_ = [*first_line.split("|"), "", ""]
    if not times:
        return
    try:
        slicing = Slicing(window or None, order if order in ("dmy", "mdy", "ymd") else None)
        slices, bounds = slice_events(times, heading, slicing, [])
    except InputError:
        return
    assert len(slices) == len(times) and set(slices.tolist()) == set(range(len(bounds)))
    for start, end in bounds:
        format_slice_bound(start)
        # A result stores the bounds, and they are read again when it is given as the truth.
        read_times([start, end], "", None, [])


def time_samples() -> list[bytes]:
    columns = [
        "2024-01-31T14:30:00.5+01:00\n2024-07-01 09:00+02:00",
        "1/31/2024 9:05 PM EST\n2/1/24",
        "01.02.24\n15.02.24",
        "Wed, 31 Jan 2024 14:30:00 GMT+0100 (CET)\n10/Oct/2000:13:55:36 -0700",
        "2024Q1\nJan-24\n2024-W05",
        "11.2023\n1.2024",
        "2023.9\n2023.1\n2023.11",
        "202351\n202402",
        "638473860000000000\n0\n638474724000000000",
        "30-MAR-24 09.00.00.000000 PM\nMar 30, 2024 @ 09:00:00.000",
        "January\nFeb",
        "wave1\nwave2",
        "0\n1704067200000\n1704153600000",
        "45292.5\n45322",
        "20240131120000\n20240315120000",
        "2001\n2003",
        "9:30\n14:00:05",
    ]
    first_lines = ["when||", "date|7d|", "day|1mo|dmy", "time_ms|1.5h|", "year|2|", "week|4w|", "month||"]
    return [f"{first_line}\n{column}".encode() for first_line in first_lines for column in columns]


def file_samples() -> list[bytes]:
    sys.path.insert(0, str(TESTS))
    from samples import SAMPLES

    return [*SAMPLES.values(), *map(Path.read_bytes, (TESTS / "inputs").rglob("*.*"))]


if __name__ == "__main__":
    target, samples = read, file_samples
    if sys.argv[1:2] == ["times"]:
        del sys.argv[1]
        target, samples = cut_times, time_samples
    (corpus := FOLDER / "corpus").mkdir()
    for at, content in enumerate(samples()):
        (corpus / str(at)).write_bytes(content)
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", UserWarning)
    atheris.Setup([*sys.argv, str(corpus)], target)
    atheris.Fuzz()
