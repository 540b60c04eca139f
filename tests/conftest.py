import json
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from evocom.cli.entry import status_of
from evocom.problems import load_network

settings.register_profile(
    "quick",
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


class Reply(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = status_of([str(each) for each in arguments])
        out, err = capsys.readouterr()
        return Reply(status, out, "".join(line for line in err.splitlines(True) if not line.startswith("Compiling")))

    return run


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Read content from a file whose name gives nothing away."""
    path = tmp_path_factory.mktemp("files") / "network.DAT"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_network(path, **options)

    return load
