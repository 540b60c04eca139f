"""CAEAh-SN's Tables I, III and IV and its large networks, and MEAs-SN's Figures 6 to 9, 12 and 13."""

from itertools import groupby, product
from typing import Any

import numpy as np
from harness import Case, Effort, Trials, rows_of, table

_COLUMNS = {"caeah-sn": "caeah_sn", "meas-sn": "meas_sn", "louvain": "signed_louvain"}
_TRIBES_OPTIMUM = 0.43103
# Table IV of Ying et al.: for each P−, the three algorithms' modularity at P+ = 0.4. The rows are alike along P+.
_TABLE_4 = {
    0.0: (0.422, 0.420, 0.432),
    0.2: (0.103, 0.105, 0.107),
    0.4: (-0.109, -0.050, 0.043),
    0.6: (-0.291, -0.125, 0.020),
    0.8: (-0.211, -0.226, 0.017),
}
_READINGS: dict[str, list[dict[str, Any]]] = {
    "caeah-sn": [
        {"parents": "qmodul"},
        {"mutate": "rare_tightness"},
        {"initialise": "tightness", "mutate": "rare_tightness", "parents": "qmodul"},
        {"generations": 1},
    ],
    "meas-sn": [{"mutate": "tightness"}, {"self_weight": 0.01}, {"generations": 0}],
}


def table_3(quick: bool) -> list[tuple[Case, dict[str, str]]]:
    """Each legible cell's network, and its published figures."""
    rows = [row for row in rows_of("papers/caeah-sn-table-3.tsv") if row["best"]][:: 15 if quick else 1]
    return [(Case("srn", {name: float(row[name]) for name in ("mu", "p_minus", "p_plus")}), row) for row in rows]


def overlap_table(algorithm: str, noises: list[tuple[float, float, float]], seeds: int, **settings: Any) -> None:
    """SRN with 100 nodes in two communities, for each μ, P+ and P−."""
    cases = [Case("srn", {"on": 100, "mu": mu, "p_plus": plus, "p_minus": minus}) for mu, plus, minus in noises]
    runs = [Trials(case, algorithm, seeds, overlap=True, **settings) for case in cases]
    rows = ([*map(str, noise), each.mean("gnmi"), each.mean()] for noise, each in zip(noises, runs))
    table(f"{algorithm}: overlap {_spelt(settings)}", ["μ", "P+", "P−", "Mean GNMI", "Q_os"], rows, digits=3)


def _spelt(settings: dict[str, Any]) -> str:
    return " ".join(f"`{name}={value}`" for name, value in settings.items()) or "The defaults"


def _small(algorithm: str, seeds: int) -> None:
    cases = {
        "Gahuku-Gama": "gahuku_gama",
        "Slovene parliament, signs": "slovene_parliament:signs",
        "SRN, μ 0.1, no noise": Case("srn", {"p_plus": 0}),
    }
    runs = {name: Trials(case, algorithm, seeds) for name, case in cases.items()}
    rows = (
        [name, f"{each.median():.6f}", f"{each.median('count'):g}", "" if "Slovene" in name else each.median("nmi")]
        for name, each in runs.items()
    )
    table(f"{algorithm}: medians", ["Network", "Q", "Communities", "NMI"], rows)


def _readings(algorithm: str, effort: Effort) -> None:
    def row(settings: dict[str, Any]) -> list[object]:
        tribes = Trials("gahuku_gama", algorithm, effort.seeds(10), **settings)
        cells = [Trials(case, algorithm, effort.seeds(3), **settings) for case, _ in table_3(effort.quick)[::9]]
        return [_spelt(settings), float(np.mean([each["nmi"] for each in cells])), tribes.reaching(_TRIBES_OPTIMUM)]

    header = ["Reading", "Mean NMI, on every ninth cell of Table III", "Gahuku-Gama's optimum"]
    table(f"{algorithm}: readings", header, map(row, [{}, *_READINGS[algorithm]]), digits=3)


def _table_3(effort: Effort) -> None:
    cells = [
        (row, {name: Trials(case, name, effort.seeds(2)) for name in _COLUMNS}) for case, row in table_3(effort.quick)
    ]
    groups = [(key, list(group)) for key, group in groupby(cells, key=lambda cell: (cell[0]["mu"], cell[0]["p_minus"]))]

    def beside(group: list[tuple[dict[str, str], dict[str, Trials]]], name: str) -> str:
        published = [float(figure) for row, _ in group if (figure := row[_COLUMNS[name]])]
        return f"{np.mean([runs[name].mean('nmi') for _, runs in group]):.3f} ({np.mean(published):.3f})"

    rows = ([*key, *(beside(group, name) for name in _COLUMNS)] for key, group in [*groups, (("all", "all"), cells)])
    table("Table III: NMI, mean over P+ (published)", ["μ", "P−", *_COLUMNS], rows)


def _table_4(effort: Effort) -> None:
    """The paper's modularities are half of ours without noise, and fit with noise only if P− was applied twice."""

    def row(minus: float) -> list[object]:
        stated, twice = (Case("srn", {"p_plus": 0.4, "p_minus": each}) for each in (minus, 1 - (1 - minus) ** 2))
        runs = [
            Trials(stated, "caeah-sn", effort.seeds(2)),
            *(Trials(twice, name, effort.seeds(2)) for name in _COLUMNS),
        ]
        halves = [f"{each.mean() / 2:.3f} ({published:.3f})" for each, published in zip(runs[1:], _TABLE_4[minus])]
        return [f"{minus:g}", f"{runs[0].mean() / 2:.3f}", *halves]

    header = ["P−", "caeah-sn, P− as stated", *(f"{name}, P− twice" for name in _COLUMNS)]
    table("Table IV: Q / 2 at μ = 0.1 and P+ = 0.4 (published)", header, map(row, _TABLE_4))


def caeah_sn(effort: Effort) -> None:
    _small("caeah-sn", effort.seeds(10))
    _table_3(effort)
    _readings("caeah-sn", effort)
    _table_4(effort)
    if effort.quick:
        return
    shape, grid = {"n": 10_000, "k": 5, "maxk": 15, "minc": 40, "maxc": 100}, list(product((0, 0.2, 0.4), (0, 0.4, 1)))
    cases = [Case("srn", shape | {"p_minus": minus, "p_plus": plus}) for minus, plus in grid]
    runs = [[Trials(case, name, effort.seeds(1)) for name in ("caeah-sn", "louvain")] for case in cases]
    rows = ([*map(str, cell), *(each.mean("nmi") for each in pair)] for cell, pair in zip(grid, runs))
    table("NMI at 10,000 nodes of mean degree 5", ["P−", "P+", "caeah-sn", "louvain"], rows, digits=2)


def meas_sn(effort: Effort) -> None:
    ten = effort.seeds(10)
    _small("meas-sn", ten)
    unsigned = {name: Trials(name, "meas-sn", ten) for name in ("karate", "dolphins", "football")}
    rows = (
        [name, runs.median(), max(runs["q"]), float(np.median([max(each) for each in runs["course"]]))]
        for name, runs in unsigned.items()
    )
    table("Unsigned networks", ["Network", "Median Q", "Best Q", "Median with keep_best"], rows)
    _readings("meas-sn", effort)
    levels = {level: Trials(Case("h13-4", {"signed": True, "level": level}), "meas-sn", ten) for level in (4, 16)}
    nearest = {
        level: [max(truth["nmi"] for _, _, truth, _ in front) for front in runs["front"]]
        for level, runs in levels.items()
    }
    rows = ([level, f"{each.count(1)} of {ten}", float(np.median(each))] for level, each in nearest.items())
    table("Signed H13-4", ["Communities", "Fronts that hold them", "Median of the front's best NMI"], rows)


def meas_sn_large(effort: Effort) -> None:
    if effort.quick:
        return
    # The paper's degrees of up to 100 do not fit its communities of up to 50, so those are doubled too.
    shape, grid = (
        {"k": 40, "maxk": 100, "minc": 40, "maxc": 100, "p_plus": 0.4},
        list(product((0.1, 0.5), (0, 0.2, 0.4))),
    )
    cases = [[Case("srn", shape | {"n": n, "mu": mu, "p_minus": minus}) for n in (5000, 10_000)] for mu, minus in grid]
    large = [[Trials(case, "meas-sn", effort.seeds(1)) for case in pair] for pair in cases]
    rows = ([*map(str, cell), *(each.mean("nmi") for each in pair)] for cell, pair in zip(grid, large))
    table("NMI on large networks, P+ = 0.4", ["μ", "P−", "5,000 nodes", "10,000"], rows, digits=2)


def meas_sn_overlap(effort: Effort) -> None:
    promised = [(0.1, 0, 0), (0.3, 0, 0), (0.3, 0.4, 0.2)]
    overlap_table("meas-sn", promised, effort.seeds(10))
    if not effort.quick:
        grid = [(mu, *signs) for mu in (0.1, 0.3, 0.5) for signs in ((0, 0), (0.4, 0.2), (0.8, 0.2), (0.4, 0.6))]
        overlap_table("meas-sn", [each for each in grid if each not in promised], effort.seeds(2))
        overlap_table("meas-sn", promised, effort.seeds(2), generations=100, replacements=None, keep_best=False)
