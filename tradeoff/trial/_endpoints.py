"""Trials of one kind as arrays, with each endpoint reduced to a normal estimate.

On the *analysis scale* the estimate is normal: a difference in means, in rates or in 2·asin√rate,
or a log hazard ratio. A *benefit* is a distance on that scale from the null's boundary, positive
on the side where the effect lies.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tradeoff import costs
from tradeoff._formula import Array, Real
from tradeoff.trial._vocabulary import INPUTS, Trial

_CHOICES = "endpoint", "scale", "arms", "hypotheses", "analysis", "test", "sides", "criterion"
_NUMBERS = [name for name in INPUTS if name not in (*_CHOICES, "name")] + ["alternative"]


def kind_of(trial: Trial) -> Hashable:
    """Trials of one kind can be computed together."""
    optional = trial.target_error, trial.omega, trial.prior_n, trial.prior_sd, trial.max_type1
    return *(getattr(trial, name) for name in _CHOICES), *(value is None for value in optional)


@dataclass(frozen=True)
class Batch:
    """Trials of one kind. ``batch["sd"]`` is an array, and ``kind`` is any one of the trials."""

    kind: Trial
    numbers: dict[str, Array]

    @classmethod
    def of(cls, trials: Sequence[Trial]) -> "Batch":
        """Gather the trials' numbers, and fill in ω and the prior's mean."""
        x = {name: np.array([getattr(t, name) for t in trials], float) for name in _NUMBERS}
        if trials[0].omega is None:
            weights = x["cost_type1"], x["cost_type2"], x["p_effective"]
            x["omega"] = np.asarray(costs.omega_from_costs(*weights))
        x["prior_mean"] = np.where(np.isnan(x["prior_mean"]), x["alternative"], x["prior_mean"])
        x["direction"] = np.sign(x["alternative"] - x["null_effect"])
        return cls(trials[0], x)

    def __getitem__(self, name: str) -> Array:
        return self.numbers[name]

    def take(self, index: Any) -> "Batch":
        """Some of the trials."""
        return replace(self, numbers={name: x[index] for name, x in self.numbers.items()})

    def varied(self, **numbers: Real) -> "Batch":
        """The same trials with other numbers."""
        return replace(self, numbers=self.numbers | {k: np.asarray(x) for k, x in numbers.items()})

    def analysed(self, effect: Real) -> Array:
        """An effect on the analysis scale."""
        if self.kind.endpoint == "survival":
            return np.log(effect)
        if self.kind.scale == "arcsine":
            return arcsine(self["rate_control"] + effect) - arcsine(self["rate_control"])
        return np.asarray(effect)

    def benefit(self, effect: Real) -> Array:
        """An effect as a benefit."""
        return self["direction"] * (self.analysed(effect) - self.analysed(self["null_effect"]))

    def estimate(self, benefit: Real) -> Array:
        """A benefit as the estimate that a protocol quotes. An arcsine stays on its own scale."""
        value = self.analysed(self["null_effect"]) + self["direction"] * benefit
        return np.exp(value) if self.kind.endpoint == "survival" else value

    def treated(self, n: Real) -> Array:
        """The treated arm, rounded up. 1.1 × 50 is 55, though not in floating point."""
        return np.ceil(self["allocation"] * n * (1 - 1e-12))

    def standard_error(self, size: Real) -> Array:
        """Of the estimate, on the analysis scale."""
        if self.kind.endpoint == "survival":
            return (1 + self["allocation"]) / np.sqrt(self["allocation"] * size)
        treated = self.treated(size)
        if self.kind.endpoint == "continuous":
            return self["sd"] * np.sqrt(1 / size + (self.kind.arms - 1) / treated)
        if self.kind.scale == "arcsine":
            return np.sqrt(1 / size + 1 / treated)
        return np.sqrt(rates_variance(self["rate_control"], self["rate_treatment"], size, treated))

    def prior_sd(self) -> Array:
        """On the analysis scale. ``prior_n`` counts as the size of a 1:1 trial."""
        if self.kind.prior_sd:
            return self["prior_sd"]
        return self.varied(allocation=1.0).standard_error(1) / np.sqrt(self["prior_n"])


def rates_variance(control: Real, treatment: Real, n: Real, n_treatment: Real) -> Real:
    """The variance of a difference between two observed rates."""
    return control * (1 - control) / n + treatment * (1 - treatment) / n_treatment


def arcsine(rate: Real) -> Array:
    """The scale on which one patient's variance is 1, whatever the rate."""
    return 2 * np.arcsin(np.sqrt(rate))
