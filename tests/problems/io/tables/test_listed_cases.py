"""Each file that a CASES.tsv lists has the listed outcome on the command line. The lists explain their columns."""

import re

import pytest
from support import DATA, INPUTS, needs_data, rows_of

from evocom.problems import load_network

REFUSAL_PATTERNS = {
    "nan-weight.txt": "line 4.*'NaN'",
    "word-weight.csv": "line 6.*'strong'",
    "cut-short.gml": "ends early",
    "absurd-size.net": "limit of 50,000,000",
    "empty.txt": "holds no network",
    "picture.txt": "no network file.*graphml",
}
GENERATED_FILES = {
    "blank-lines.txt": lambda: "\n" * 200_000 + (INPUTS / "plain.txt").read_text(),
    "one-long-row.csv": lambda: "1," * 2_999_999 + "1\n",
}


def case_id(case):
    return f"{case['file']} {case.get('options', '')}".strip()


def check_message(case, reply):
    """Check that a refusal is one line, and that a refusal or notice contains one of the note's words in backticks."""
    messages = reply.err.replace(case["file"], "")
    if reply.status:
        assert (reply.status, len(messages.splitlines())) == (2, 1)
        assert re.search(REFUSAL_PATTERNS.get(case["file"], ""), messages)
    words = re.findall("`([^`]*)`", case["note"])
    if words and case["expect"] != "read" and (reply.status or "no notice needed" not in case["note"]):
        assert any(word in line for word in words for line in messages.splitlines() if not line.startswith("Read "))


@pytest.mark.parametrize("case", rows_of(INPUTS / "CASES.tsv"), ids=case_id)
def test_every_awkward_network_has_its_outcome(cli, tmp_path, case):
    path = INPUTS / case["file"]
    if case["file"] in GENERATED_FILES:
        (path := tmp_path / case["file"]).write_text(GENERATED_FILES[case["file"]]())
    reply = cli("run", path, "--seed=1", "--json", *case["options"].split())
    assert case["expect"] in ("either", "refuse" if reply.status else "read"), reply.err
    check_message(case, reply)
    if not reply.status:
        network = reply.json["network"]
        assert (network["nodes"], network["edges"]) == (int(case["nodes"]), int(case["edges"]))
        assert network["total_weight"] == pytest.approx(float(case["total_weight"]))
        assert network["directed"] == (case["note"].startswith("directed:") or "--directed" in case["options"])
        if case["best_modularity"]:
            assert reply.json["best"]["modularity"] == pytest.approx(float(case["best_modularity"]), abs=1e-6)


@pytest.mark.parametrize("case", rows_of(INPUTS / "communities/CASES.tsv"), ids=case_id)
def test_every_awkward_file_of_communities_has_its_outcome(cli, case):
    folder = INPUTS / "communities"
    reply = cli("score", folder / case["network"], folder / case["file"], "--json", *case["options"].split())
    assert len(reply.json["communities"]) == int(case["communities"])
    assert reply.json["modularity"] == pytest.approx(float(case["modularity"]), abs=1e-6)
    check_message(case, reply)


@pytest.mark.parametrize(
    ("name", "options", "figures"),
    [
        ("measurements.csv", {"bipartite": True}, (8, 15, 63.8)),
        ("routes.dat", {"columns": "3,5"}, (6, 7, 7)),
        ("triples.txt", {"format": "sif"}, (6, 7, 7)),
        ("biogrid.tab3.txt", {"columns": "2,3"}, (6, 7, 7)),
        ("start-end-times.csv", {"columns": "caller,callee"}, (6, 7, 7)),
        ("unix-time-third.txt", {"weight": "3"}, (6, 7, 7 * 1_600_000_000 + 21 * 86413)),
        ("formulas.xlsx", {"unweighted": True}, (6, 7, 7)),
        ("correlations.csv", {"loops": True}, (6, 13, 7.85)),
        ("message-log.csv", {"repeats": "once"}, (6, 7, 7)),
        ("both-directions.txt", {"repeats": "add"}, (6, 7, 26)),
        ("ratings-with-time.csv", {"repeats": "add", "unweighted": True}, (6, 7, 9)),
    ],
)
def test_the_option_that_a_message_names_gives_that_reading(name, options, figures):
    summary = load_network(INPUTS / name, **options).summary()
    assert (summary["nodes"], summary["edges"], summary["total_weight"]) == pytest.approx(figures)


@needs_data
@pytest.mark.parametrize("row", rows_of(DATA / "exports/MANIFEST.tsv"), ids=case_id)
def test_every_export_is_read_as_its_manifest_says(row):
    expected = {key: row[key] == "yes" for key in ("directed", "bipartite", "signed")}
    expected |= {key: float(row[key]) for key in ("nodes", "edges", "total_weight")}
    assert load_network(DATA / "exports" / row["file"]).summary() == pytest.approx(expected)
    if other := re.search(r"as (directed|loops): (\d+) edges, weight ([\d.]+)", row["ambiguous"]):
        summary = load_network(DATA / "exports" / row["file"], **{other[1]: True}).summary()
        assert (summary["edges"], summary["total_weight"]) == pytest.approx((int(other[2]), float(other[3])))


def test_info_shows_the_first_edges_as_they_were_understood(cli):
    shown = cli("info", INPUTS / "contacts-tij.dat").out
    assert re.search(r"First edges.*\n1101 +-- +1102 +1\n1101 +-- +1103 +1\n", shown)
