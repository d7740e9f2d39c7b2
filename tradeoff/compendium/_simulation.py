"""Simulated trials. Each draws its arms' sufficient statistics, so any size costs the same.

The decision rule is applied as an analyst would: a p-value or a posterior probability is computed
from the drawn data and compared with α. No error-rate formula is used.
"""

import numpy as np
from numpy.random import Generator
from scipy.special import bdtrc, ndtr, stdtr

from tradeoff import bayes, historical
from tradeoff._formula import Array, Real
from tradeoff._search import UNDERFLOW
from tradeoff.trial import Design
from tradeoff.trial._endpoints import Batch, arcsine, rates_variance

TRIALS = 200_000


def counts_patients(design: Design) -> bool:
    """Whether responses are drawn. A normal prior could put a rate outside 0 to 1."""
    return design._trial.endpoint == "binary" and design._trial.hypotheses == "simple"


def mistakes(design: Design, alpha: float, rng: Generator) -> tuple[Array, Array]:
    """For each of ``TRIALS`` draws, whether it made a type I error, and whether a type II."""
    batch = Batch.of([design._trial])
    if batch.kind.hypotheses == "composite":
        truth = rng.normal(batch.benefit(batch["prior_mean"]), batch.prior_sd(), TRIALS)
        success = _succeeds(design, batch, alpha, truth, rng)
        return success & (truth <= 0), ~success & (truth > 0)
    null, effect = (np.full(TRIALS, x) for x in (0.0, batch.benefit(batch["alternative"]).item()))
    return _succeeds(design, batch, alpha, null, rng), ~_succeeds(design, batch, alpha, effect, rng)


def _succeeds(design: Design, batch: Batch, alpha: float, truth: Array, rng: Generator) -> Array:
    """Run one trial at each true benefit."""
    kind, size = batch.kind, design.n or design.events or 0
    estimate: Real
    if kind.exact:
        benchmark = np.where(
            batch["direction"] > 0, batch["rate_control"], 1 - batch["rate_control"]
        )
        good = rng.binomial(size, benchmark + truth)
        estimate, p = good + 0.5, bdtrc(good - 1, size, benchmark) * (1 - 1e-6)
    elif kind.analysis == "historical":
        estimate, sd = _borrowing(design, batch, truth, rng)
        p = ndtr(-estimate / sd)
    else:
        if counts_patients(design):
            estimate, se = _two_rates(design, batch, truth, rng)
        else:
            estimate, se = _estimate(design, batch, truth, rng), batch.standard_error(size)
        z = estimate / se
        if kind.analysis == "bayesian":
            prior = batch.benefit(batch["prior_mean"]), batch.prior_sd()
            z = np.divide(*bayes.posterior(estimate, se, *prior))
        if kind.sides == 2:
            estimate, z = np.abs(estimate), np.abs(z)
        p = kind.sides * ndtr(-z)
        if kind.test == "t":
            df = size + (design.n_treatment or 1) - 2
            p = kind.sides * stdtr(df, -z / np.sqrt(rng.chisquare(df, TRIALS) / df))
    if alpha == design.alpha and design.threshold is not None and not UNDERFLOW < alpha < 1 - 1e-12:
        # This α has too few digits to use.
        return np.greater(estimate, _threshold_as_benefit(design, batch))
    return (p < alpha) | (alpha == 1)


def _threshold_as_benefit(design: Design, batch: Batch) -> Real:
    threshold = design.threshold or 0.0
    if batch.kind.exact:
        return np.where(batch["direction"] > 0, threshold, (design.n or 0) - threshold)
    analysed = threshold if batch.kind.scale == "arcsine" else batch.analysed(threshold)
    return batch["direction"] * (analysed - batch.analysed(batch["null_effect"]))


def _estimate(design: Design, batch: Batch, truth: Array, rng: Generator) -> Array:
    """The estimated benefit."""
    n, treated, direction = design.n or 0, design.n_treatment or 0, batch["direction"]
    if design.events:  # exponential times, each followed to its event
        control = design.events / (1 + batch["allocation"])
        arms = control, design.events - control
        times = [np.maximum(rng.gamma(events, 1 / events, TRIALS), 1e-300) for events in arms]
        return truth + direction * (np.log(times[0]) - np.log(times[1]))
    if batch.kind.endpoint == "binary" or not treated:
        return rng.normal(truth, batch.standard_error(n))
    return rng.normal(truth, batch["sd"] / treated**0.5) - rng.normal(
        0, batch["sd"] / n**0.5, TRIALS
    )


def _two_rates(design: Design, batch: Batch, truth: Array, rng: Generator) -> tuple[Array, Array]:
    """The estimated benefit from two arms' responses, and the standard error that the test uses."""
    n, treated = design.n or 0, design.n_treatment or 0
    rate = batch["rate_control"] + np.where(truth, batch["alternative"], batch["null_effect"])
    rates = (
        rng.binomial(n, batch["rate_control"], TRIALS) / n,
        rng.binomial(treated, rate) / treated,
    )
    control, treatment = map(arcsine, rates) if batch.kind.scale == "arcsine" else rates
    benefit = batch["direction"] * (treatment - control - batch.analysed(batch["null_effect"]))
    # An estimate that equals the threshold is not beyond it, whatever the rounding.
    benefit = benefit - 1e-12 if batch.kind.sides == 1 else np.maximum(np.abs(benefit) - 1e-12, 0)
    if batch.kind.estimates_variance:
        return benefit, np.sqrt(rates_variance(*rates, n, treated) + 1e-300)
    return benefit, batch.standard_error(n)


def _borrowing(design: Design, batch: Batch, truth: Array, rng: Generator) -> tuple[Real, Real]:
    """The posterior, with means measured from the historical one."""
    n, treated, sd = design.n or 0, design.n_treatment or 0, batch["sd"]
    control = rng.normal(batch["direction"] * batch["drift"], batch["drift_sd"], TRIALS)
    means = rng.normal(control, sd / n**0.5), rng.normal(control + truth, sd / treated**0.5)
    return historical.posterior(*means, 0, sd, n, treated, batch["historical_n"])


def equivalence_mistakes(
    alpha: float, limits: tuple[float, float], se: float, prior: tuple[float, float], rng: Generator
) -> tuple[Array, Array]:
    """The same for two one-sided tests, with the truth drawn from the prior."""
    lower, upper = limits
    truth = rng.normal(*prior, TRIALS)
    estimate = rng.normal(truth, se)
    p = np.maximum(ndtr((lower - estimate) / se), ndtr((estimate - upper) / se))
    declared, inside = p < alpha, (lower < truth) & (truth < upper)
    return declared & ~inside, ~declared & inside
