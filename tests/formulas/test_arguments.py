"""What every formula promises: floats for scalars, arrays that agree, and named errors."""

import dataclasses
import inspect

import numpy as np
import pytest

import tradeoff
from tests.helpers import near
from tradeoff import simple

VALID = {
    **dict.fromkeys(["alpha", "type1", "target_error", "f0", "rate_control", "delay"], 0.05),
    **dict.fromkeys(["beta", "type2", "rho", "rate", "rate_treatment", "lower", "se"], 0.3),
    **dict.fromkeys(["n", "n_treatment", "historical_n", "patients", "df", "df2"], 20),
    "population": 5000,
}
FORMULAS = [
    function
    for module in vars(tradeoff).values()
    if inspect.ismodule(module) and module.__name__.split(".")[-1] in tradeoff.__all__
    for name in module.__all__
    if hasattr(function := getattr(module, name), "__wrapped__")
]
each_formula = pytest.mark.parametrize(
    "formula", FORMULAS, ids=lambda f: f"{f.__module__}.{f.__name__}"
)


def arguments(formula):
    parameters = inspect.signature(formula).parameters.values()
    return {p.name: VALID.get(p.name, 1.5) for p in parameters if p.default is p.empty}


def fields(result):
    if dataclasses.is_dataclass(result):
        return list(vars(result).values())
    return list(result) if isinstance(result, tuple) else [result]


def test_the_formulas_were_found():
    assert len(FORMULAS) > 50


@each_formula
def test_arrays_agree_with_scalars(formula):
    given = arguments(formula)
    for name, value in given.items():
        values = [value, value + 1 if name == "patients" else value * 1.1]
        together = fields(formula(**given | {name: np.array([values])}))
        for i, x in enumerate(values):
            alone = fields(formula(**given | {name: x}))
            assert {type(number) for number in alone} <= {float, int}
            assert [array[0, i] for array in together] == near(alone, rel=1e-12)


@each_formula
@pytest.mark.parametrize("bad", [np.nan, "3", None, [0.5, np.nan]])
def test_a_bad_argument_is_named(formula, bad):
    for name in (given := arguments(formula)):
        with pytest.raises(ValueError, match=f"^{name} must be"):
            formula(**given | {name: bad})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simple.optimum(0, 3), "theta must be positive"),
        (lambda: simple.optimum(2, [3, -1]), "omega must be positive and finite; got -1"),
        (lambda: simple.optimum(2, 3, sides=3), "sides must be one of"),
        (lambda: simple.optimum([1, 2], [1, 2, 3]), "do not broadcast"),
        (lambda: simple.conventional_theta(0.9, 0.2), "alpha must be above 0 and below the power"),
        (lambda: simple.required_theta(3, 1), "target_error must be strictly between"),
        (lambda: tradeoff.composite.optimum(0, 1, 3), "f0 must be strictly between"),
        (lambda: tradeoff.composite.optimum(0, 0.5, 3, "Bayes"), "analysis must be one of"),
        (lambda: tradeoff.noncentral.t_optimum(2, 0, 3), "df must be from 1"),
        (lambda: tradeoff.binomial.optimum(9, 0.4, 0.2, 1), "rate_treatment must be above"),
        (lambda: tradeoff.equivalence.optimum(1, 0, 1, 0, 1, 1), "upper must be above lower"),
    ],
)
def test_ranges(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_results_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        simple.optimum(2, 3).alpha = 0.025
