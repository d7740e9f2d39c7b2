"""The result that every design formula returns."""

from dataclasses import dataclass, field, replace

import numpy as np

from tradeoff._formula import Real
from tradeoff.costs import weighted_error


@dataclass(frozen=True)
class ErrorRates:
    """A decision rule and its errors. Each field is a float, or an array of the inputs' shape.

    Attributes
    ----------
    alpha
        The level to compare the p-value, or the posterior probability of the null, with.
    type1, type2
        The chances of a false positive and a false negative. Under composite hypotheses they
        are joint with the prior.
    weighted_error
        Ψ, equation (1).
    critical
        The value of the test statistic beyond which the trial succeeds. For a normal estimate
        it counts standard errors from the null.
    """

    alpha: Real
    type1: Real
    type2: Real
    weighted_error: Real
    critical: Real = field(repr=False)


def weighed(type1: Real, type2: Real, omega: Real, critical: Real) -> ErrorRates:
    """The result for a rule whose level is its type I error rate."""
    return ErrorRates(type1, type1, type2, weighted_error(type1, type2, omega), critical)


def at_level(rates: ErrorRates, alpha: Real) -> ErrorRates:
    """The same rule, labelled with the level that an analysis gives it."""
    return replace(rates, alpha=np.array(alpha))


def at_size(rates: ErrorRates, alpha: Real) -> ErrorRates:
    """The same rule, where ``alpha`` is also its type I error rate to the last digit."""
    return replace(at_level(rates, alpha), type1=np.array(alpha))
