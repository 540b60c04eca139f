"""A plugin keeps a parameter whose name is also that of a newer reading option."""

from dataclasses import dataclass

import pytest

from evocom import detect, score
from evocom.algorithms import resume
from evocom.framework import parameter
from evocom.problems import Modularity


@dataclass(frozen=True, eq=False)
class WithMetric(Modularity):
    name = "with-metric"
    metric: str = parameter("jaccard", "A parameter of the plugin.")

    def __post_init__(self):
        super().__post_init__()
        assert self.metric == "dice"


@pytest.mark.filterwarnings("error::evocom.framework.Notice")
def test_a_problem_gets_its_own_metric(tmp_path):
    result = detect("karate", problem=WithMetric, metric="dice", seed=1, generations=1, checkpoint=tmp_path / "run")
    assert result.parameters["metric"] == "dice"
    assert resume(tmp_path / "run", problem=WithMetric, generations=2).parameters["metric"] == "dice"
    assert score("karate", result.best.communities, problem=WithMetric, metric="dice").modularity > 0
