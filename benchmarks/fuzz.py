"""Fuzz the readers with atheris: `python benchmarks/fuzz.py -max_total_time=600 -timeout=10`.

Any outcome but a network, a division or an `InputError` is a find.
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


if __name__ == "__main__":
    sys.path.insert(0, str(TESTS))
    from samples import SAMPLES

    (corpus := FOLDER / "corpus").mkdir()
    for at, content in enumerate([*SAMPLES.values(), *map(Path.read_bytes, (TESTS / "inputs").rglob("*.*"))]):
        (corpus / str(at)).write_bytes(content)
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", UserWarning)
    atheris.Setup([*sys.argv, str(corpus)], read)
    atheris.Fuzz()
