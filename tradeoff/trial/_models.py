"""A batch of trials at a given size, as a choice of one critical value.

The analysis maps a level α to a critical value. The hypotheses and the test map a critical value
to two error rates. A larger critical value is always a stricter rule.
"""

from abc import ABC, abstractmethod

import numpy as np

from tradeoff import bayes, binomial, composite, historical, noncentral, simple
from tradeoff._formula import Array, Real
from tradeoff._result import ErrorRates
from tradeoff.trial._endpoints import Batch


class Model(ABC):
    """What the search for a design, and the report, need of a test."""

    def __init__(self, batch: Batch, size: Real) -> None:
        self.batch, self.size, self.omega = batch, size, batch["omega"]
        self.sides = batch.kind.sides

    @abstractmethod
    def errors_at(self, critical: Real) -> ErrorRates:
        """The true error rates."""

    @abstractmethod
    def best(self) -> ErrorRates:
        """The rule that the criterion chooses, with no ceiling."""

    @abstractmethod
    def power(self, critical: Real, effect: Real) -> Real:
        """The chance of success at a true ``effect``, given on its own scale."""

    @abstractmethod
    def critical_at_null(self, type1_at_null: Real) -> Real:
        """The most lenient rule with at most this chance of success at the null's boundary."""

    @abstractmethod
    def implied_omega(self, critical: Real) -> Real:
        """The ω for which this rule minimises Ψ."""

    @abstractmethod
    def threshold(self, critical: Real) -> Real:
        """The rule as a protocol states it."""

    def critical_value(self, alpha: Real) -> Real:
        """The rule that the analysis applies at level ``alpha``."""
        return self.critical_at_null(alpha)

    def level(self, critical: Real) -> Real:
        """The inverse of ``critical_value``."""
        return self.errors_at(critical).alpha

    def corners(self, critical: Real) -> tuple[Array, Array]:
        """Whether the rule never succeeds, and whether it always does."""
        return np.equal(critical, np.inf), np.equal(critical, 0 if self.sides == 2 else -np.inf)

    def chosen(self) -> tuple[ErrorRates, Array]:
        """The best rule under any ceiling, and whether the ceiling binds."""
        best = self.best()
        if self.batch.kind.max_type1 is None:
            return best, np.zeros(np.shape(best.critical), bool)
        least = self.critical_at_null(self.batch["max_type1"])
        return self.errors_at(np.maximum(best.critical, least)), np.greater(least, best.critical)


class Normal(Model):
    """A normal estimate and simple hypotheses, under any of the three analyses."""

    def __init__(self, batch: Batch, size: Real) -> None:
        super().__init__(batch, size)
        self.se: Real = batch.standard_error(size)
        self.bias: Real = 0.0
        if batch.kind.analysis == "historical":
            sizes = size, batch.treated(size), batch["historical_n"]
            drift = batch["direction"] * batch["drift"]
            self.pooled = historical.pool(batch["sd"], *sizes, drift, batch["drift_sd"])
            self.se, self.bias = self.pooled.se, self.pooled.bias
        self.theta = batch.benefit(batch["alternative"]) / self.se
        if batch.kind.has_prior:
            mean = batch.benefit(batch["prior_mean"])
            self.prior = bayes.standardise(mean, batch.prior_sd(), self.se)

    def errors_at(self, critical: Real) -> ErrorRates:
        return simple.errors_at(critical, self.theta, self.omega, self.sides)

    def best(self) -> ErrorRates:
        choose = simple.balance if self.batch.kind.criterion == "balance" else simple.optimum
        return choose(self.theta, self.omega, self.sides)

    def power(self, critical: Real, effect: Real) -> Real:
        return simple.power(critical, self.batch.benefit(effect) / self.se, self.sides)

    def critical_at_null(self, type1_at_null: Real) -> Real:
        return simple.critical_value(type1_at_null, self.sides)

    def implied_omega(self, critical: Real) -> Real:
        return simple.likelihood_ratio(critical, self.theta, self.sides)

    def threshold(self, critical: Real) -> Real:
        return self.batch.estimate(critical * self.se + self.bias)

    def critical_value(self, alpha: Real) -> Real:
        if self.batch.kind.analysis == "bayesian":
            return bayes.critical_value(alpha, *self.prior)
        if self.batch.kind.analysis == "historical":
            return historical.critical_value(alpha, self.pooled)
        return super().critical_value(alpha)

    def level(self, critical: Real) -> Real:
        if self.batch.kind.analysis == "bayesian":
            return bayes.level(critical, *self.prior)
        if self.batch.kind.analysis == "historical":
            return historical.level(critical, self.pooled)
        return super().level(critical)


class Averaged(Normal):
    """A normal estimate and composite hypotheses."""

    def errors_at(self, critical: Real) -> ErrorRates:
        return composite.errors_at(critical, *self.prior, self.omega)

    def best(self) -> ErrorRates:
        choose = composite.balance if self.batch.kind.criterion == "balance" else composite.optimum
        return choose(*self.prior, self.omega)

    def implied_omega(self, critical: Real) -> Real:
        return composite.posterior_odds(critical, *self.prior)


class Student(Normal):
    """A t test."""

    def __init__(self, batch: Batch, size: Real) -> None:
        super().__init__(batch, size)
        self.df = size - 1 if batch.kind.arms == 1 else size + batch.treated(size) - 2

    def errors_at(self, critical: Real) -> ErrorRates:
        return noncentral.t_errors_at(critical, self.theta, self.df, self.omega, self.sides)

    def best(self) -> ErrorRates:
        balance = self.batch.kind.criterion == "balance"
        choose = noncentral.t_balance if balance else noncentral.t_optimum
        return choose(self.theta, self.df, self.omega, self.sides)

    def power(self, critical: Real, effect: Real) -> Real:
        shift = self.batch.benefit(effect) / self.se
        return noncentral.t_power(critical, shift, self.df, self.sides)

    def critical_at_null(self, type1_at_null: Real) -> Real:
        return noncentral.t_critical_value(type1_at_null, self.df, self.sides)

    def implied_omega(self, critical: Real) -> Real:
        return noncentral.t_likelihood_ratio(critical, self.theta, self.df, self.sides)


class ExactBinomial(Model):
    """One arm against a benchmark. The critical value counts patients with the good outcome."""

    def __init__(self, batch: Batch, size: Real) -> None:
        super().__init__(batch, size)
        self.rates = self._good(batch["rate_control"]), self._good(batch["rate_treatment"])

    def _good(self, rate: Real) -> Array:
        return np.where(self.batch["direction"] > 0, rate, 1 - rate)

    def errors_at(self, critical: Real) -> ErrorRates:
        return binomial.errors_at(critical, self.size, *self.rates, self.omega)

    def best(self) -> ErrorRates:
        return binomial.optimum(self.size, *self.rates, self.omega)

    def power(self, critical: Real, effect: Real) -> Real:
        return binomial.power(critical, self.size, self._good(self.batch["rate_control"] + effect))

    def critical_at_null(self, type1_at_null: Real) -> Real:
        return binomial.critical_value(type1_at_null, self.size, self.rates[0])

    def implied_omega(self, critical: Real) -> Real:
        """A range of ω shares each count; this is its geometric middle."""
        middle = binomial.likelihood_ratio(critical - 0.5, self.size, *self.rates)
        return np.where(np.logical_or(*self.corners(critical)), np.nan, middle)

    def threshold(self, critical: Real) -> Real:
        return np.where(self.batch["direction"] > 0, critical, self.size - critical)

    def corners(self, critical: Real) -> tuple[Array, Array]:
        return np.greater(critical, self.size), np.equal(critical, 0)

    def least_error(self) -> Array:
        """Ψ if a coin could spend all of a binding ceiling. Unlike the true Ψ, it falls with n."""
        strict, binds = self.chosen()
        lenient = self.errors_at(strict.critical - 1)
        share = (self.batch["max_type1"] - strict.type1) / (lenient.type1 - strict.type1)
        gain = np.where(binds, share * (strict.weighted_error - lenient.weighted_error), 0)
        return strict.weighted_error - gain


def model_of(batch: Batch, size: Real) -> Model:
    """The model that these trials call for."""
    if batch.kind.exact:
        return ExactBinomial(batch, size)
    if batch.kind.test == "t":
        return Student(batch, size)
    return (Averaged if batch.kind.hypotheses == "composite" else Normal)(batch, size)
