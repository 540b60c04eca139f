"""The package as a whole: its wheel, its examples and its docs."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import EVOCOM, INPUTS, ROOT

PACKAGES = ("api", "framework", "problems", "algorithms", "cli")


def output_of(command, folder, **environment):
    done = subprocess.run(
        command, cwd=folder, env=os.environ | environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_the_wheel_holds_every_source_file_and_runs_where_no_cache_can_be_written(tmp_path):
    for name in (*PACKAGES, "pyproject.toml", "README.md", "LICENSE"):
        copy = shutil.copytree if name in PACKAGES else shutil.copy
        copy(
            ROOT / name,
            tmp_path / name,
            **({"ignore": shutil.ignore_patterns("__pycache__")} if name in PACKAGES else {}),
        )
    sources = {f"evocom/{path.relative_to(tmp_path)}" for name in PACKAGES for path in (tmp_path / name).rglob("*.*")}
    sources = {name.replace("evocom/api/", "evocom/") for name in sources}
    output_of([sys.executable, "-m", "build", "--wheel"], tmp_path)
    with zipfile.ZipFile(next((tmp_path / "dist").iterdir())) as wheel:
        assert {name for name in wheel.namelist() if "dist-info" not in name} == sources
        wheel.extractall(site := tmp_path / "site")
    (blocked := site / "evocom/problems/kernels/__pycache__").touch()  # A file, so no folder can be made below it.
    code = f"from evocom import cli; assert {str(site)!r} in cli.__file__; cli.main(['run', 'karate', '-a', 'leiden'])"
    said = output_of([sys.executable, "-c", code], site, XDG_CACHE_HOME=str(blocked), NUMBA_CACHE_DIR="")
    assert "Compiling code that cannot be saved" in said
    assert "Later runs reuse it" not in said
    assert "4 communities" in said


def test_no_kernel_reads_past_an_array(tmp_path):
    chosen = (
        "every_operator or odd_networks or gain_of_moves or decoder_is or many_blocks or share_one_leiden or papers"
    )
    files = [
        "problems/operators/test_operators.py",
        "problems/scores/test_quality.py",
        "problems/scores/test_scores.py",
        "problems/scores/test_similarity.py",
        "problems/io/formats/test_delimited.py",
        "algorithms/pipeline/test_detect.py",
    ]
    said = output_of(
        [
            sys.executable,
            "-m",
            "pytest",
            "-q",
            "-p",
            "no:cacheprovider",
            "-k",
            chosen,
            *(str(ROOT / "tests" / name) for name in files),
        ],
        tmp_path,
        NUMBA_BOUNDSCHECK="1",
    )
    assert " passed" in said


def best_knapsack():
    best = [0] * 101
    for weight, worth in [(7 * item % 19 + 2, 11 * item % 23 + 3) for item in range(30)]:
        best = [max(best[room], best[room - weight] + worth if room >= weight else 0) for room in range(101)]
    return best[-1]


EXPECTED = {
    "networkx_graph.py": "modularity 0.566688",  # The proven optimum.
    "own_operator.py": "modularity 0.566688",
    "own_representation.py": r"modularity 0\.(39|4)",
    "own_objective.py": r"sizes \[[5-8](, [5-8])*\]",
    "cells.py": r"(?s)(?=.*CD19\+ B)(?=.*Monocyte)(?=.*Dendritic)",
    "deap_loop.py": r"modularity 0\.(39|4)",
    "zdt1.py": r"CAEA.* 0\.00\d+\nMOEAD.* 0\.00\d+\nNSGA2.* 0\.00\d+",
    "knapsack.py": f"worth {best_knapsack()} ",
    "clustering.py": "cost 42 in 7 clusters",
    "cluster_dask.py": "modularity 0.566688",
    "growing_tree.py": r"(?s)With 1000 nodes, summarise [1-9]\d? of \d{3} communities again.*level 1",
    "cluster_mpi.py": r"modularity 0\.5",
    "cluster_scoop.py": r"modularity 0\.5",
}


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.name)
def test_every_example_runs_from_any_folder(example, tmp_path):
    assert re.search(EXPECTED[example.name], output_of([sys.executable, example], tmp_path))


def snippets(page):
    """Blocks of `python` and `sh` run in order. One that begins with `# name.py` is saved under that name."""
    return re.findall(r"^```(python|sh)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if snippets(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_snippet_in_the_docs_runs(page, tmp_path):
    shutil.copy(INPUTS / "quoted.csv", tmp_path / "edges.csv")
    (folder := tmp_path / "bin").mkdir()
    mpiexec = f"{Path(sys.executable).with_name('mpiexec')} -launcher fork -hosts 127.0.0.1"
    for name, program in (("evocom", " ".join(EVOCOM)), ("python", sys.executable), ("mpiexec", mpiexec)):
        (folder / name).write_text(f'#!/bin/sh\nexec {program} "$@"\n')
        (folder / name).chmod(0o755)
    for language, code in snippets(page):
        if saved := re.match(r"# (\w+\.py)\n", code):
            (tmp_path / saved[1]).write_text(code)
        else:
            output_of(
                [*([sys.executable, "-c"] if language == "python" else ["sh", "-ec"]), code],
                tmp_path,
                PATH=f"{folder}:{os.environ['PATH']}",
            )


def test_every_snippet_and_example_passes_mypy(tmp_path):
    for page in PAGES:
        for at, (language, code) in enumerate(snippets(page)):
            if language == "python":
                (tmp_path / f"{page.stem.replace('-', '_')}_{at}.py").write_text(code)
    files = [*tmp_path.iterdir(), *(ROOT / "examples").glob("*.py")]
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\ncheck_untyped_defs = true\nignore_missing_imports = true\n"
        "[mypy-evocom.*]\nignore_missing_imports = false\n"
        "[mypy-numba.*,scipy.*,sklearn.*,pandas.*,polars.*,pyarrow.*,anndata.*,scanpy.*,mpi4py.*]\n"
        "follow_imports = skip\n"
    )
    done = subprocess.run([sys.executable, "-m", "mypy", *files], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_every_link_in_the_docs_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)
