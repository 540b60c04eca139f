import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import INPUTS, ROOT

from evocom.algorithms.pipeline.catalogue import catalogue

PLAIN = INPUTS / "plain.txt"


def test_run_tells_a_person_what_was_read_and_found(cli):
    status, out, err = cli("run", PLAIN, "--seed", 5)
    assert status == 0
    assert "6 nodes, 7 edges" in err
    assert all(words in out for words in ("2 communities, modularity 0.423077", "a, b, c", "seed 5"))


def test_the_json_has_the_promised_shape(cli):
    result = cli("run", INPUTS / "names-like-numbers.csv", "--json", "-o", "r.JSON", "--set", "resolution=1.1").json
    assert result == json.loads(Path("r.JSON").read_text())
    assert result.keys() >= {
        *[
            "format_version",
            "algorithm",
            "problem",
            "seed",
            "parameters",
            "network",
            "best",
            "front",
            "generations",
            "evaluations",
            "seconds",
            "stopped_by",
            "history",
        ]
    }
    assert result["network"] == cli("info", INPUTS / "names-like-numbers.csv", "--json").json
    assert result["front"] == [result["best"]]
    assert result["best"]["communities"] == [["007", "7", "1e3"], ["NA", "null", "1000"]]
    assert (result["format_version"], result["parameters"]["resolution"], "truth" in result["best"]) == (
        1,
        1.1,
        False,
    )


def test_generate_run_and_score_fit_together(cli):
    for model in ("srn", "girvan-newman", "complete-weighted", "bipartite", "h13-4"):
        made = cli("generate", model, "-o", "net.txt", "--truth", "truth.txt", "--seed", 1, "--json").json
        result = cli("run", "net.txt", "--initial", "truth.txt", "--generations", 0, "--json", "-o", "found.csv").json
        assert result["network"] == pytest.approx({name: made[name] for name in result["network"]})
        scored = cli("score", "net.txt", "found.csv", "--truth", "truth.txt", "--json").json
        assert (
            scored["modularity"]
            == result["best"]["modularity"]
            >= cli("score", "net.txt", "truth.txt", "--json").json["modularity"]
        )
        assert scored["truth"] == pytest.approx(
            cli("score", "net.txt", "truth.txt", "--truth", "found.csv", "--json").json["truth"]
        )


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(PLAIN.read_bytes())))
    assert cli("info", "-", "--json").json["edges"] == 7


def test_info_shows_what_was_guessed(cli):
    assert all(
        word in cli("info", INPUTS / "excel-german.csv").out for word in ("cp1252", "semicolon", "Gewicht", "comma")
    )


def test_the_front_is_listed_and_another_solution_can_be_taken(cli):
    command = ["run", "karate", "-a", "cacd", "--generations", 3, "--seed", 1]
    assert "--pick N" in cli(*command).out
    picked = cli(*command, "--pick", 2, "--json").json
    assert picked["best"] == picked["front"][2]
    status, _, err = cli(*command, "--pick", 999, "-o", "kept.json")
    assert (status, "no solution 999" in err, Path("kept.json").exists()) == (2, True, True)


def test_noise_is_called_noise(cli):
    cli("generate", "bipartite", "--set", "p_in=0.15", "--set", "p_out=0.15", "-o", "noise.txt", "--seed", 1)
    assert "may be noise" in cli("run", "noise.txt", "--generations", 1).out
    assert "evidence for any split is weak" in cli("run", "noise.txt", "-a", "multiscale", "--generations", 1).out
    assert "noise" not in cli("run", "lesmis", "--generations", 1).out
    assert "may be noise" in cli("run", "noise.txt", "--generations", 1, "--json").err


def test_a_name_cannot_steer_the_terminal(cli):
    Path("odd.csv").write_text("source,target\n\x1b[2Jclear,[bold]b[/bold]\n")
    out = cli("run", "odd.csv").out
    assert "\x1b" not in out
    assert r"\x1b[2Jclear, [bold]b[/bold]" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rnu", "karate"], "Did you mean 'run'"),
        (["run", "karte"], "Did you mean 'karate'"),
        (["run", "karate", "-a", "memtic"], "Did you mean 'memetic'"),
        (["run", "karate", "-p", "modularty"], "Did you mean 'modularity'"),
        (["run", "karate", "--set", "resolutoin=2"], "Did you mean 'resolution'"),
        (["run", "karate", "--set", "mutate=swop"], "Did you mean 'swap'"),
        (["run", "karate", "--set", "resolution=high"], "resolution must be a finite number"),
        (["run", "karate", "--set", "resolution"], "--set takes NAME=VALUE"),
        (["run", "karate", "--seed", "x"], "--seed"),
        (["run", "karate", "--time-limit", "nan"], "time_limit"),
        (["run", "karate", "--sed", "1"], "--seed"),
        (["run", "karate", "-a", "cacd", "-p", "cpm"], "cacd works on: "),
        (["run", "karate", "-o", "nowhere/r.json"], "does not exist"),
        (["run", "karate", "-o", "r.txt"], "must end in"),
        (["run", "karate", "--checkpoint", "."], "folder"),
        (["run", "karate", "--truth", PLAIN], "shares no node"),
        (["run", "karate", "--backend", "cloud"], "back end"),
        (["run", "karate", "--plugin", "absent.py"], "absent.py"),
        (["run", INPUTS / "nan-weight.txt"], "line 4"),
        (["run", "."], "cannot be read"),
        (["score", "karate", "karate", "--set", "problem=x"], "problem"),
        (["info", PLAIN, "--limit", "node=5"], "max_nodes"),
        (["resume", PLAIN], "not a checkpoint"),
        (["report", PLAIN, "-o", "r.html"], "not a result"),
        (["generate", "srn", "--set", "k=99"], "k <= maxk"),
        (["generate", "srn", "--set", "model=x"], "model"),
        (["list", "memtic"], "Did you mean 'memetic'"),
        (["compare", "karate", "-a", "memtic"], "Did you mean 'memetic'"),
    ],
)
def test_bad_usage_gets_one_message_and_status_2(cli, arguments, words):
    status, out, err = cli(*arguments)
    assert (status, out, len(err.splitlines()), os.listdir()) == (2, "", 1, [])
    assert words in err


def test_an_input_is_never_overwritten(cli):
    shutil.copy(INPUTS / "quoted.csv", "edges.csv")
    assert cli("run", "edges.csv", "-o", "./edges.csv").status == 2
    assert Path("edges.csv").read_bytes() == (INPUTS / "quoted.csv").read_bytes()


def test_a_missing_extra_gets_the_command_that_installs_it(cli, monkeypatch):
    for module, arguments, extra in (
        ("matplotlib", ["-o", "r.png"], "plot"),
        ("scoop", ["--backend", "scoop"], "scoop"),
        ("mpi4py.MPI", ["--backend", "mpi"], "mpi"),
    ):
        monkeypatch.setitem(sys.modules, module, None)
        assert f"pip install '.[{extra}]'" in cli("run", "karate", *arguments).err


def test_everything_that_is_listed_can_be_looked_up(cli):
    assert "caeah-sn" in cli("list").out
    for title, entries in catalogue().items():
        for entry in entries if title != "formats" else []:
            assert cli("list", entry["name"], "--json").json["description"]
    assert "Ying" in cli("list", "pcacd").out


def test_help_imports_nothing_heavy():
    code = "import sys; from evocom.cli.entry import status_of; status_of(['run', '--help']); print(*sys.modules)"
    assert not {"numpy", "numba", "networkx", "rich"} & set(
        subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )


def test_compare_writes_every_form_and_goes_on_where_it_was(cli):
    command = ["compare", "karate", PLAIN, "-a", "leiden", "-a", "cacd:generations=2", "--population", 8, "--runs"]
    assert cli(*command, 3, "-a", "brim").status == 2  # It suits neither network.
    assert "12 runs to do" in cli(*command, 3).err
    (stored, *_) = sorted(Path("evocom-runs").iterdir())
    stored.write_text("damaged")
    reply = cli(*command, 4, "--json", *(f"--output=table.{suffix}" for suffix in ("csv", "md", "tex", "png")))
    assert "5 runs to do" in reply.err
    assert [row["runs"] for row in reply.json["rows"]] == [4] * 4
    alone = [
        cli("run", "karate", "-a", "leiden", "--seed", seed, "--json").json["best"]["modularity"]
        for seed in range(1, 5)
    ]
    assert reply.json["rows"][0]["best"] == max(alone)
    assert [len(Path(f"table.{suffix}").read_text().splitlines()) for suffix in ("csv", "md", "tex")] == [
        5,
        6,
        10,
    ]
    assert Path("table.png").read_bytes().startswith(b"\x89PNG")


def test_one_failed_run_does_not_lose_the_rest(cli):
    Path("bad.py").write_text(
        "from evocom.problems import operator\n@operator('mutate')\ndef explode(individual):\n    1 / 0\n"
    )
    status, out, err = cli(
        "compare",
        "karate",
        "-a",
        "leiden",
        "-a",
        "memetic:mutate=explode,mutation=1",
        "--runs",
        2,
        "--plugin",
        "bad.py",
        "--json",
    )
    assert (status, [(row["runs"], row["failed"]) for row in json.loads(out)["rows"]]) == (
        1,
        [(2, 0), (0, 2)],
    )
    assert "ZeroDivisionError" in err


def test_a_plugin_is_listed_and_works_in_run_and_resume(cli):
    plugin = ["--plugin", ROOT / "tests/cli/plugin.py"]
    assert all(name in cli("list", *plugin).out for name in ("shuffle_three", "inner-edges", "my-search"))
    assert (
        cli("run", "karate", "-a", "my-search", *plugin, "--checkpoint", "c", "--json").json["problem"] == "inner-edges"
    )
    assert cli("resume", "c", *plugin, "--generations", 5, "--json").json["generations"] == 5
    fresh = subprocess.run([sys.executable, "-m", "evocom.cli", "resume", "c"], capture_output=True, text=True)
    assert (fresh.returncode, "--plugin" in fresh.stderr) == (2, True)


def test_an_installed_plugin_is_found_by_its_entry_point(tmp_path):
    shutil.copy(ROOT / "tests/cli/plugin.py", tmp_path / "their_module.py")
    (info := tmp_path / "theirs-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Name: theirs\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[evocom.plugins]\ntheirs = their_module\n")
    listed = subprocess.check_output(
        [sys.executable, "-m", "evocom.cli", "list", "algorithms"], cwd=tmp_path, text=True
    )
    assert "my-search" in listed
