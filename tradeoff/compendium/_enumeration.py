"""The exact error rates of a two-arm binary design's threshold."""

import numpy as np
from scipy.stats import binom

from tradeoff._formula import Array
from tradeoff.trial import Design
from tradeoff.trial._endpoints import Batch, arcsine


def exact_errors(design: Design) -> tuple[float, float]:
    """The chance of success at the null's boundary, and of failure at the planned rates.

    Control counts are enumerated, and the treated arm's are summed by its distribution function.
    Counts more than 15 standard deviations out are left out, so memory grows only as √n.
    """
    trial, n, treated = design._trial, design.n or 0, design.n_treatment or 0
    if design.threshold is None:
        return design.type1_at_null, 1 - design.type1_at_null
    batch, control = Batch.of([trial]), trial.rate_control or 0.0
    reach = 15 * np.sqrt(n * control * (1 - control)) + 60
    counts = np.arange(max(0, int(n * control - reach)), min(n, int(n * control + reach)) + 1)
    chance = binom.pmf(counts, n, control)

    def treated_count(difference: float) -> Array:
        """The treated count, not rounded, that gives this difference."""
        if trial.scale == "difference":
            return treated * (counts / n + difference)
        angle = arcsine(counts / n) + difference
        inside = treated * np.sin(angle / 2) ** 2
        return np.select([angle < -1e-12, angle > np.pi + 1e-12], [-1, treated + 1], inside)

    other = -np.inf * batch["direction"].item()
    if trial.sides == 2:
        other = 2 * batch.analysed(trial.null_effect).item() - design.threshold
    with np.errstate(invalid="ignore"):
        low, high = (treated_count(x) for x in sorted([design.threshold, other]))
    # The trial fails from ``first`` to ``last`` treated responses. A tie is not a success.
    first, last = np.ceil(low - 1e-7), np.floor(high + 1e-7)
    null, rate = control + trial.null_effect, trial.rate_treatment
    succeeds = binom.cdf(first - 1, treated, null) + binom.sf(last, treated, null)
    if trial.alternative > trial.null_effect:
        fails = binom.cdf(last, treated, rate) - binom.cdf(first - 1, treated, rate)
    else:
        fails = binom.sf(first - 1, treated, rate) - binom.sf(last, treated, rate)
    return float(chance @ succeeds), float(chance @ fails)
