"""CAEAh-SN's Tables I and III, and MEAs-SN's Figures 6 to 9, 12 and 13."""

from itertools import groupby

import numpy as np
from harness import Case, Effort, Trials, rows_of, table

_COLUMNS = {"caeah-sn": "caeah_sn", "meas-sn": "meas_sn", "louvain": "signed_louvain"}


def table_3(quick: bool) -> list[tuple[Case, dict[str, str]]]:
    """Each legible cell's network, and its published figures."""
    rows = [row for row in rows_of("papers/caeah-sn-table-3.tsv") if row["best"]][:: 15 if quick else 1]
    return [(Case("srn", {name: float(row[name]) for name in ("mu", "p_minus", "p_plus")}), row) for row in rows]


def overlap_table(algorithm: str, noises: list[tuple[float, float, float]], seeds: int) -> None:
    """SRN with 100 nodes in two communities, for each μ, P+ and P−."""
    cases = [Case("srn", {"on": 100, "mu": mu, "p_plus": plus, "p_minus": minus}) for mu, plus, minus in noises]
    runs = [Trials(case, algorithm, seeds, overlap=True) for case in cases]
    rows = ([*map(str, noise), each.mean("gnmi")] for noise, each in zip(noises, runs))
    table(f"{algorithm}: overlap", ["μ", "P+", "P−", "Mean GNMI"], rows, digits=3)


def _small(algorithm: str, seeds: int) -> None:
    cases = {
        "Gahuku-Gama": "gahuku_gama",
        "Slovene parliament, signs": "slovene_parliament:signs",
        "SRN, μ 0.1, no noise": Case("srn", {"p_plus": 0}),
    }
    runs = {name: Trials(case, algorithm, seeds) for name, case in cases.items()}
    rows = (
        [
            name,
            f"{each.median():.6f}",
            f"{each.median('count'):g}",
            "" if "Slovene" in name else each.median("nmi"),
        ]
        for name, each in runs.items()
    )
    table(f"{algorithm}: medians", ["Network", "Q", "Communities", "NMI"], rows)


def caeah_sn(effort: Effort) -> None:
    _small("caeah-sn", effort.seeds(10))
    cells = [
        (row, {name: Trials(case, name, effort.seeds(2)) for name in _COLUMNS}) for case, row in table_3(effort.quick)
    ]
    groups = [(key, list(group)) for key, group in groupby(cells, key=lambda cell: (cell[0]["mu"], cell[0]["p_minus"]))]

    def beside(group: list[tuple[dict[str, str], dict[str, Trials]]], name: str) -> str:
        published = [float(figure) for row, _ in group if (figure := row[_COLUMNS[name]])]
        return f"{np.mean([runs[name].mean('nmi') for _, runs in group]):.2f} ({np.mean(published):.2f})"

    rows = ([*key, *(beside(group, name) for name in _COLUMNS)] for key, group in [*groups, (("all", "all"), cells)])
    table("Table III: NMI, mean over P+ (published)", ["μ", "P−", *_COLUMNS], rows)


def _self_weights(effort: Effort) -> None:
    def row(weight: float) -> list[object]:
        tribes = Trials("gahuku_gama", "meas-sn", effort.seeds(10), self_weight=weight)
        cells = [Trials(case, "meas-sn", 1, self_weight=weight) for case, _ in table_3(effort.quick)[::7]]
        return [f"{weight:g}", tribes.reaching(0.43103), float(np.mean([each.mean("nmi") for each in cells]))]

    header = ["self_weight", "Gahuku-Gama's Q", "Mean NMI, on every seventh cell of Table III"]
    table("The weight of a node to itself", header, map(row, (0, 0.01, 1)), digits=2)


def meas_sn(effort: Effort) -> None:
    ten = effort.seeds(10)
    _small("meas-sn", ten)
    unsigned = {name: Trials(name, "meas-sn", ten) for name in ("karate", "dolphins", "football")}
    table(
        "Unsigned networks",
        ["Network", "Median Q", "Best Q"],
        ([name, runs.median(), max(runs["q"])] for name, runs in unsigned.items()),
    )
    _self_weights(effort)
    levels = {level: Trials(Case("h13-4", {"signed": True, "level": level}), "meas-sn", ten) for level in (4, 16)}
    nearest = {
        level: [max(truth["nmi"] for _, _, truth, _ in front) for front in runs["front"]]
        for level, runs in levels.items()
    }
    rows = ([level, f"{each.count(1)} of {ten}", float(np.median(each))] for level, each in nearest.items())
    table("Signed H13-4", ["Communities", "Fronts that hold them", "Median of the front's best NMI"], rows)
    overlap_table("meas-sn", [(0.1, 0, 0), (0.3, 0, 0), (0.3, 0.4, 0.2)], effort.seeds(3))
    if effort.quick:
        return
    # The paper's degrees of up to 100 do not fit its communities of up to 50, so those are doubled too.
    shape = {"k": 40, "maxk": 100, "minc": 40, "maxc": 100, "p_plus": 0.4}
    grid = [(n, mu, minus) for n in (5000, 10_000) for mu in (0.1, 0.5) for minus in (0, 0.2, 0.4)]
    cases = [Case("srn", shape | {"n": n, "mu": mu, "p_minus": minus}) for n, mu, minus in grid]
    large = [Trials(case, "meas-sn", effort.seeds(1)) for case in cases]
    rows = ([*map(str, cell), runs.mean("nmi"), f"{runs.mean('seconds'):.0f}"] for cell, runs in zip(grid, large))
    table("Large networks, P+ = 0.4", ["Nodes", "μ", "P−", "NMI", "Seconds"], rows, digits=2)
