"""DEAP's statistics and hall of fame."""

from deap import tools
from support import onemax_toolbox

from evocom.algorithms import Genetic
from evocom.framework import evolve


def test_statistics_a_hall_of_fame_and_violations_last_through_a_checkpoint(tmp_path):
    def run(**how):
        toolbox, hall = onemax_toolbox(), tools.HallOfFame(3)
        toolbox.register("violation", lambda bits: max(sum(bits) - 17, 0))
        stats = tools.MultiStatistics(ones=tools.Statistics(sum), size=tools.Statistics(len))
        stats.register("most", max)
        outcome = evolve(Genetic(population=12), toolbox, seed=1, stats=stats, halloffame=hall, **how)
        assert outcome.logbook.chapters["ones"][-1]["most"] == max(map(sum, outcome.population))
        return list(hall), outcome.logbook.chapters["ones"].select("most"), outcome.population

    run(generations=3, checkpoint=tmp_path / "run")
    whole = run(generations=8)
    assert run(generations=8, resume=tmp_path / "run") == whole
    assert list(map(sum, whole[0])) == [17] * 3
