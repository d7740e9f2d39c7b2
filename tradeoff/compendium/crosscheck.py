"""Second routes to a formula's answer: a direct numerical minimum, and simulated trials."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

from tradeoff._formula import Array, Real, checked
from tradeoff._result import ErrorRates
from tradeoff.compendium import _simulation, show
from tradeoff.costs import weighted_error
from tradeoff.trial import Design

__all__ = ["Simulated", "compare", "minimum", "simulate", "simulate_equivalence"]


@dataclass(frozen=True)
class Simulated:
    """The error rates of 200,000 simulated trials, and the standard errors of those three."""

    type1: float
    type2: float
    weighted_error: float
    standard_errors: tuple[float, float, float]


def minimum(errors: Callable[[Real], ErrorRates]) -> ErrorRates:
    """The rule with the least Ψ among ``errors(alpha)``, found by search alone."""
    grid = np.arange(-8, 37, 0.1)
    start = grid[np.argmin(errors(ndtr(-grid)).weighted_error)]
    found = minimize_scalar(
        lambda step: errors(ndtr(-start - step)).weighted_error,
        bounds=(-0.1, 0.1),
        options={"xatol": 1e-10},
    )
    return errors(ndtr(-start - found.x))


def simulate(design: Design, alpha: float | None = None, seed: int = 2024) -> Simulated:
    """Draw the data of many trials and analyse each at ``alpha``, by default the design's own."""
    level = design.alpha if alpha is None else float(checked("alpha", alpha))
    mistakes = _simulation.mistakes(design, level, np.random.default_rng(seed))
    return _summarised(*mistakes, design.omega)


def simulate_equivalence(
    alpha: float,
    lower: float,
    upper: float,
    se: float,
    prior_mean: float,
    prior_sd: float,
    omega: float,
    seed: int = 2024,
) -> Simulated:
    """Simulate the two one-sided tests of ``equivalence.errors``, whose arguments these are."""
    rng, level = np.random.default_rng(seed), float(checked("alpha", alpha))
    prior = prior_mean, prior_sd
    return _summarised(
        *_simulation.equivalence_mistakes(level, (lower, upper), se, prior, rng), omega
    )


def compare(
    formula: ErrorRates | Design, simulated: Simulated, searched: ErrorRates | None = None
) -> None:
    """Show a formula's answer beside a simulation's, and beside a search's if there is one."""
    names = "alpha", "type1", "type2", "weighted_error"
    columns = {
        "": ["Level α", "Type I error", "Type II error", "Weighted error Ψ"],
        "Formula": [getattr(formula, name) for name in names],
        "Numerical minimum": [getattr(searched, name) for name in names] if searched else [],
        "Simulated": [None, simulated.type1, simulated.type2, simulated.weighted_error],
        "Monte Carlo SE": [None, *(f"{x:.2g}" for x in simulated.standard_errors)],
    }
    shown = {title: column for title, column in columns.items() if column}
    show.table(list(shown), zip(*shown.values(), strict=True), digits=5)


def _summarised(type1: Array, type2: Array, omega: float) -> Simulated:
    draws = type1, type2, np.asarray(weighted_error(type1 * 1.0, type2 * 1.0, omega))
    # An error that was never seen is still uncertain, by about one trial's worth.
    one, two, both = (max(float(x.std()) / x.size**0.5, 1 / x.size) for x in draws)
    return Simulated(
        float(type1.mean()), float(type2.mean()), float(draws[2].mean()), (one, two, both)
    )
