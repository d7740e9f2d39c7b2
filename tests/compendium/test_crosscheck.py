import itertools
import tracemalloc

import numpy as np
import pytest
from scipy.stats import binom

from tests.helpers import PAPER, inputs_of, near, rows_of
from tradeoff import design, equivalence, simple
from tradeoff.compendium import crosscheck
from tradeoff.compendium._enumeration import exact_errors

TRIALS = [inputs_of(row) for row in rows_of("trials.csv", "beyond.csv")] + [
    {"rate_control": 0.6, "rate_treatment": 0.4, "arms": 1, "n": 30, "omega": 2},
    {"effect": 0.5, "sd": 1, "n": 5, "omega": 20, "test": "t"},
    {"effect": 0.3, "sd": 1, "n": 20, "omega": 0.5, "test": "t", "sides": 2},
    PAPER | {"n": 10**7},
    PAPER | {"hypotheses": "composite", "prior_n": 9, "analysis": "historical", "historical_n": 9},
]


def assert_agrees(drawn, type1, type2, allowance=0.0):
    pairs = (drawn.type1, type1), (drawn.type2, type2)
    for (found, expected), se in zip(pairs, drawn.standard_errors[:2], strict=True):
        assert abs(found - expected) < 4 * se + allowance * expected


@pytest.mark.parametrize("inputs", TRIALS, ids=lambda inputs: inputs.get("name"))
def test_simulated_trials_have_the_designs_errors(inputs):
    found = design(**inputs)
    drawn = crosscheck.simulate(found)
    if "rate_control" in inputs and "arms" not in inputs and "hypotheses" not in inputs:
        assert_agrees(drawn, *exact_errors(found))
    else:  # exponential times give a log hazard ratio that is only nearly normal
        assert_agrees(drawn, found.type1, found.type2, 0.04 * ("hazard_ratio" in inputs))


def test_simulation_is_seeded_and_its_standard_error_is_honest():
    found = design(**PAPER)
    assert crosscheck.simulate(found) == crosscheck.simulate(found)
    runs = [crosscheck.simulate(found, seed=seed) for seed in range(40)]
    spread = np.std([x.weighted_error for x in runs])
    assert 0.7 < spread / runs[0].standard_errors[2] < 1.4


def test_simulated_equivalence():
    study = -0.2, 0.3, 0.08, 0.1, 0.2, 2
    rates = equivalence.errors(0.1, *study)
    assert_agrees(crosscheck.simulate_equivalence(0.1, *study), rates.type1, rates.type2)


def test_the_numerical_minimum():
    found = crosscheck.minimum(lambda alpha: simple.errors(alpha, 9, 3))
    assert found.alpha == near(simple.optimum(9, 3).alpha, rel=1e-6)


@pytest.mark.parametrize(
    ("rate", "scale", "sides", "null_effect", "omega"),
    list(itertools.product([0.1, 0.5], ["difference", "arcsine"], [1, 2], [0, -0.05], [1, 2])),
)
def test_enumeration_against_every_table(rate, scale, sides, null_effect, omega):
    inputs = {"scale": scale, "sides": sides, "null_effect": null_effect, "omega": omega}
    found = design(rate_control=0.3, rate_treatment=rate, n=20, allocation=1.5, **inputs)
    f = np.asarray if scale == "difference" else lambda p: 2 * np.arcsin(np.sqrt(p))
    control, treated = np.arange(21)[:, None], np.arange(31)
    null = f(0.3 + null_effect) - f(0.3)
    distance = np.sign(rate - 0.3) * (f(treated / 30) - f(control / 20) - null)
    needed = np.sign(rate - 0.3) * (found.threshold - null)
    success = (np.abs(distance) if sides == 2 else distance) > needed + 1e-12
    chances = [
        binom.pmf(control, 20, 0.3) * binom.pmf(treated, 30, p) for p in (0.3 + null_effect, rate)
    ]
    assert exact_errors(found) == near((chances[0][success].sum(), chances[1][~success].sum()))


def test_memory_is_bounded_at_the_largest_size():
    found = design(rate_control=0.5, rate_treatment=0.5005, n=10**7, allocation=50, omega=2)
    tracemalloc.start()
    exact, drawn = exact_errors(found), crosscheck.simulate(found)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    assert exact == near((found.type1, found.type2), rel=1e-3)
    assert_agrees(drawn, *exact)
