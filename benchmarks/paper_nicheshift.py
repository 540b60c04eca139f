"""NicheShift's Figures 5 and 6: 34 set-ups."""

from harness import Case, Effort, Trials, table

ALGORITHMS = ("nicheshift", "monolithic", "ga-net", "tasgin")


def setups(quick: bool) -> list[Case]:
    return [
        Case(model, {"communities": count, "z_out": z_out})
        for model in ("girvan-newman", "complete-weighted")
        for count in (4, 8, 16)
        for z_out in range(1 if quick else 32 // count + 1)
    ]


def _errors(case: Case, seeds: int) -> list[Trials]:
    complete = case.name == "complete-weighted"
    return [Trials(case, name, seeds, reduced=complete and name in ("ga-net", "tasgin")) for name in ALGORITHMS]


def nicheshift(effort: Effort) -> None:
    cases = setups(effort.quick)
    runs = [_errors(case, effort.seeds(3)) for case in cases]
    easy = [Trials(case, "nicheshift", effort.seeds(12)) for case in setups(quick=True)[::3]]
    rows = (
        [case.name, *(case.parameters or {}).values(), *(each.mean("nme") for each in trials)]
        for case, trials in zip(cases, runs)
    )
    table("Mean mismatch error", ["Model", "Communities", "z_out", *ALGORITHMS], rows, digits=2)
    rows = (
        [
            case.name,
            f"{trials['nme'].count(0)} of {len(trials['nme'])}",
            trials.mean("nme"),
            max(trials["seconds"]),
        ]
        for case, trials in zip(setups(quick=True)[::3], easy)
    )
    table(
        "Four communities, z_out = 0",
        ["Model", "Runs with no error", "Mean error", "Most seconds"],
        rows,
        digits=2,
    )
