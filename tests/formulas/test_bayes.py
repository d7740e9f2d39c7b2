import pytest
from scipy.integrate import quad
from scipy.stats import norm

from tests.helpers import near, rounds_to
from tradeoff import bayes, historical


def test_the_posterior_by_integration():
    def moment(k):
        return quad(lambda d: d**k * norm.pdf(d, 1, 2) * norm.pdf(3, d, 1.5), -30, 30)[0]

    mean = moment(1) / moment(0)
    assert bayes.posterior(3, 1.5, 1, 2) == near((mean, (moment(2) / moment(0) - mean**2) ** 0.5))


def test_rule_12_leaves_alpha_below_zero():
    estimate = 1.5 * bayes.critical_value(0.1, *bayes.standardise(1, 2, 1.5))
    assert norm.cdf(0, *bayes.posterior(estimate, 1.5, 1, 2)) == near(0.1)


def test_the_calibrated_level_controls_the_type_1_error():
    assert bayes.errors(bayes.calibrated_alpha(0.025, 1.2, 0.3), 2, 1.2, 0.3, 3).type1 == near(
        0.025
    )


def test_the_historical_posterior_pools_all_controls():
    mean, sd = historical.posterior(10, 15, 12, sd=8, n=30, n_treatment=60, historical_n=90)
    assert (mean, sd) == near(
        (15 - sum([10] * 30 + [12] * 90) / 120, 8 * (1 / 60 + 1 / 120) ** 0.5)
    )


def test_the_corrected_historical_errors():
    """From 30-digit arithmetic, each confirmed by simulation."""
    fixed = historical.errors(0.025, 4, historical.pool(8, 32, 64, 96, drift=1), 3)
    assert (fixed.type1, fixed.type2) == (rounds_to("0.059846"), rounds_to("0.013374"))
    design_prior = historical.pool(8, 32, 64, 96, drift=1, drift_sd=8 / 20**0.5)
    assert historical.errors(0.025, 4, design_prior, 3).type1 == rounds_to("0.167265")


def test_a_harmful_effect_is_refused():
    with pytest.raises(ValueError, match="effect must be positive"):
        historical.optimum(-4, historical.pool(8, 32, 64, 96), 3)
