"""Whether a community's stability says if it matches a known group, beside its size as the baseline."""

from functools import partial

import numpy as np
from harness import DATA, Effort, pool, rows_of, run_sections, table
from sklearn.metrics import roc_auc_score

from evocom.algorithms import detect
from evocom.problems import load_network

ALGORITHMS = ("leiden", "multiscale")
MIN_JACCARD = 0.5  # A community matches a known group if their Jaccard index is above this.
MIN_KNOWN_MEMBERS = 5
MAX_QUICK_BYTES = 200_000


def _communities(job: tuple[str, str, str]) -> list[tuple[float, int, bool]]:
    """Return each community's stability and size, and whether it matches. Nodes without a known group do not count."""
    name, kind, algorithm = job
    options = {option: True for option in ("directed", "bipartite") if option in kind}
    network = load_network(DATA / f"{name}.edges", **options)
    known = dict(line.split()[:2] for line in (DATA / f"{name}.truth").read_text().splitlines())
    groups = [{node for node in known if known[node] == group} for group in set(known.values())]
    result = detect(network, algorithm, seed=1, stability=True, backend="serial")
    rows = []
    for community, stability in zip(result.best.communities, result.stability):
        members = set(map(str, community)) & known.keys()
        if len(members) >= MIN_KNOWN_MEMBERS:
            jaccard = max(len(members & group) / len(members | group) for group in groups)
            rows.append((stability, len(community), jaccard > MIN_JACCARD))
    return rows


def _matching(matches: np.ndarray) -> str:
    return f"{int(matches.sum())} of {len(matches)}"


def known(algorithm: str, effort: Effort) -> None:
    kinds = {f"truth/more/{row['name']}": row["kind"] for row in rows_of("truth/more/MANIFEST.tsv")}
    kinds |= {f"truth/{row['name']}": row["kind"] for row in rows_of("truth/MANIFEST.tsv") if row["overlap"] == "no"}
    if effort.quick:
        kinds = {
            name: kind for name, kind in kinds.items() if (DATA / f"{name}.edges").stat().st_size < MAX_QUICK_BYTES
        }

    runs = pool().map(_communities, [(name, kind, algorithm) for name, kind in kinds.items()])
    stability, size, matches = np.array([community for run in runs for community in run]).T
    is_fragile = stability <= 0.5
    parts = {
        "Fragile": is_fragile,
        "0.5 to 0.9": ~is_fragile & (stability <= 0.9),
        "Above 0.9": stability > 0.9,
        "As many of the smallest": np.argsort(size, kind="stable")[: is_fragile.sum()],
    }
    areas = {"AUC, stability": roc_auc_score(matches, stability), "AUC, size": roc_auc_score(matches, size)}
    row = [*(_matching(matches[part]) for part in parts.values()), *areas.values()]
    title = f"Communities of {algorithm} that match a known group, in {len(kinds)} networks"
    table(title, [*parts, *areas], [row], digits=2)


if __name__ == "__main__":
    run_sections(__doc__, {algorithm: partial(known, algorithm) for algorithm in ALGORITHMS})
