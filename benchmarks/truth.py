"""`multiscale` against planted and known communities, beside its peers."""

import networkx as nx
import numpy as np
from harness import DATA, Case, Effort, Trials, pool, public, run_sections, table
from known_groups import by_signs
from paper_nicheshift import setups
from paper_signed import overlap_table, table_3
from rivals import infomap_labels, leidenalg_leiden, rimpso_labels
from scipy.sparse import coo_array
from sklearn.metrics import adjusted_mutual_info_score

from evocom.algorithms import detect
from evocom.problems import load_network, score


def signed(effort: Effort) -> None:
    cells = [(Trials(case, "multiscale", effort.seeds(1)), float(row["best"])) for case, row in table_3(effort.quick)]
    found, published = np.array([(runs.mean("nmi"), best) for runs, best in cells]).T
    row = [
        len(cells),
        found.mean(),
        found.min(),
        (found - published).min(),
        max(runs.median("seconds") for runs, _ in cells),
    ]
    table(
        "CAEAh-SN's Table III",
        ["Cells", "Mean NMI", "Lowest", "Worst against the best published", "Most seconds"],
        [row],
    )


def _sign_blind(job: tuple[Case, int]) -> float:
    network, truth = job[0].load(job[1])
    return detect(network.with_weights(np.abs(network.weights)), "leiden", seed=1, truth=truth).best.truth["nmi"]  # type: ignore[index]


def baseline(effort: Effort) -> None:
    found = list(pool().map(_sign_blind, [(case, 1) for case, _ in table_3(effort.quick)]))
    table("Table III with the signs ignored, by leiden", ["Mean NMI", "Lowest"], [[np.mean(found), min(found)]])


def _by_signs(job: tuple[float, int]) -> list[float]:
    flipped, seed = job
    signed, (known,) = by_signs(flipped, seed)
    positive, blind = (
        load_network(coo_array((weights, (signed.sources, signed.targets)), (1000, 1000)), directed=False)
        for weights in (signed.weights.clip(min=0), np.abs(signed.weights))
    )
    runs = ((signed, "multiscale"), (signed, "leiden"), (positive, "leiden"), (blind, "leiden"))
    found = [detect(network, name, seed=seed, backend="serial").best.labels for network, name in runs]
    found.append(leidenalg_leiden(signed, everywhere=True)())
    return [adjusted_mutual_info_score(known, each) for each in found]


def signs(effort: Effort) -> None:
    seeds = range(1, effort.seeds(2) + 1)
    runs = {flipped: pool().map(_by_signs, [(flipped, seed) for seed in seeds]) for flipped in (0.0, 0.1, 0.15, 0.2)}
    rows = ([f"{flipped:.0%}", *np.mean(list(each), axis=0).tolist()] for flipped, each in runs.items())
    names = ["multiscale", "leiden", "leiden, positive edges alone", "leiden, signs ignored", "leidenalg"]
    table("AMI where only the signs tell the groups", ["Flipped", *names], rows, digits=3)


def shapes(effort: Effort) -> None:
    def found(graph: nx.Graph, seed: int) -> list[set[object]]:
        return detect(graph, "multiscale", seed=seed).best.communities  # type: ignore[return-value]

    rings = [(count, size) for count in (30, 100, 200) for size in (3, 5, 10)]
    exact = sum(
        sorted(map(sorted, found(nx.ring_of_cliques(count, size), 1)))
        == np.arange(count * size).reshape(-1, size).tolist()
        for count, size in rings
    )  # type: ignore[type-var]
    seeds, rows = (
        range(effort.seeds(2)),
        [["Rings of 30 to 200 cliques of 3 to 10", f"{exact} of {len(rings)} exact"]],
    )
    for name, draw in {
        "Erdős–Rényi, mean degree 4 and 20": lambda degree, seed: nx.gnm_random_graph(1000, 500 * degree, seed),
        "Power-law degrees, mean 4 and 20": lambda degree, seed: nx.barabasi_albert_graph(1000, degree // 2, seed),
    }.items():
        graphs = [draw(degree, seed) for degree in (4, 20) for seed in seeds]
        whole = sum(len(found(graph, 1)) == nx.number_connected_components(graph) for graph in graphs)
        rows.append([name, f"{whole} of {len(graphs)} left whole"])
    for signs in (False, True):
        runs = [
            Trials(Case("h13-4", {"signed": signs, "level": level}), "multiscale", effort.seeds(5)) for level in (4, 16)
        ]
        marked = np.array(
            [
                [any(level and truth["nmi"] == 1 for _, _, truth, level in front) for front in each["front"]]
                for each in runs
            ]
        )
        rows.append(
            [
                f"H13-4, {'' if signs else 'un'}signed",
                f"{marked.all(axis=0).sum()} of {marked.shape[1]} with both levels marked",
            ]
        )
    table("Shapes", ["Networks", "Outcome"], rows)


def niches(effort: Effort) -> None:
    runs = [(case, Trials(case, "multiscale", effort.seeds(1))) for case in setups(effort.quick)]
    rows = (
        [case.name, *(case.parameters or {}).values(), each.mean("nme"), f"{each.median('count'):g}"]
        for case, each in runs
    )
    table(
        "NicheShift's set-ups, on the networks of `papers.py nicheshift`",
        ["Model", "Communities", "z_out", "Error", "Found"],
        rows,
        digits=2,
    )


def overlap(effort: Effort) -> None:
    noises = [(mu, plus, minus) for mu in (0.1, 0.3) for plus, minus in ((0, 0), (0.4, 0), (0.4, 0.2))]
    overlap_table("multiscale", noises, effort.seeds(1))


def _agreements(job: tuple[Case, int]) -> list[float]:
    network, truth = job[0].load(job[1])
    ours = [
        detect(network, name, seed=job[1], truth=truth, backend="serial").best
        for name in ("multiscale", "memetic", "leiden")
    ]
    theirs = [score(network, labels(network, job[1]), truth=truth) for labels in (infomap_labels, rimpso_labels)]
    known = score(network, truth).cover.labels
    return [adjusted_mutual_info_score(known, each.cover.labels) for each in (*ours, *theirs)]


def _beside_peers(title: str, cases: dict[str, Case], seeds: int) -> None:
    jobs = [(case, seed) for case in cases.values() for seed in range(1, seeds + 1)]
    means = np.reshape(list(pool().map(_agreements, jobs)), (len(cases), seeds, -1)).mean(axis=1)
    rows = [[name, *row.tolist()] for name, row in zip([*cases, "mean"], [*means, means.mean(axis=0)])]
    table(title, ["Network", "multiscale", "memetic", "leiden", "Infomap", "rimpso"], rows, digits=3)


def lfr(effort: Effort) -> None:
    _beside_peers(
        "AMI on LFR, 1,000 nodes",
        {f"μ = {mu / 10}": Case("srn", {"mu": mu / 10}) for mu in range(1, 8)},
        effort.seeds(1),
    )


def known(effort: Effort) -> None:
    names = [path.stem for path in sorted(DATA.glob("networks/*.truth")) if "overlap" not in path.stem]
    _beside_peers("AMI on networks with known communities", {name: Case(name) for name in names}, effort.seeds(1))


def cost(effort: Effort) -> None:
    runs = {
        name: [Trials(name, algorithm, 1) for algorithm in ("multiscale", "memetic")]
        for name in ("email", "pgp", "wikielections", "astro-ph")
    }

    def row(name: str) -> list[object]:
        ours, plain = runs[name]
        gap = max(q for _, q, *_ in ours["front"][0]) / plain.mean() - 1
        return [name, f"{len(public(name).weights):,}", ours.mean("seconds"), f"{100 * gap:+.3f}%"]

    table(
        "Time on one thread, and the front's highest Q against memetic's",
        ["Network", "Edges", "Seconds", "Q"],
        map(row, runs),
        digits=1,
    )


if __name__ == "__main__":
    run_sections(
        __doc__, {each.__name__: each for each in (signed, baseline, signs, shapes, niches, overlap, lfr, known, cost)}
    )
