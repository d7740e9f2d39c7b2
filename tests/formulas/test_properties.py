import numpy as np
from hypothesis import given

from tests.formulas.strategies import dfs, f0s, log_floats, omegas, sides, thetas, z0s
from tests.helpers import near
from tradeoff import bayes, composite, equivalence, historical, noncentral, simple


def assert_unbeaten(best, errors):
    rivals = np.clip([*best.alpha * np.array([0.5, 0.99, 1.01, 2]), 0, 1e-6, 0.025, 0.5, 1], 0, 1)
    assert best.weighted_error <= errors(rivals).weighted_error.min() * (1 + 1e-9) + 1e-290
    if 1e-290 < best.alpha < 1 - 1e-4:  # the level must also name the rule that has these errors
        assert errors(best.alpha).weighted_error == near(best.weighted_error)


@given(thetas, omegas, sides)
def test_no_level_beats_the_z_optimum(theta, omega, sides):
    best = simple.optimum(theta, omega, sides)
    assert_unbeaten(best, lambda alpha: simple.errors(alpha, theta, omega, sides))


@given(thetas, dfs, omegas, sides)
def test_no_level_beats_the_t_optimum(theta, df, omega, sides):
    best = noncentral.t_optimum(theta, df, omega, sides)
    assert_unbeaten(best, lambda alpha: noncentral.t_errors(alpha, theta, df, omega, sides))


@given(thetas, dfs, dfs, omegas)
def test_no_level_beats_the_f_or_chi2_optimum(theta, df1, df2, omega):
    f, chi2 = (theta**2, df1, df2, omega), (theta**2, df1, omega)
    assert_unbeaten(noncentral.f_optimum(*f), lambda alpha: noncentral.f_errors(alpha, *f))
    assert_unbeaten(noncentral.chi2_optimum(*chi2), lambda a: noncentral.chi2_errors(a, *chi2))


@given(z0s, f0s, omegas)
def test_no_level_beats_the_composite_optimum(z0, f0, omega):
    for analysis in "frequentist", "bayesian":
        inputs = z0, f0, omega, analysis
        assert_unbeaten(composite.optimum(*inputs), lambda a, x=inputs: composite.errors(a, *x))


@given(thetas, z0s, omegas)
def test_no_level_beats_the_historical_optimum(effect, drift, omega):
    pooled = historical.pool(8, 32, 64, 96, drift, 1)
    best = historical.optimum(effect, pooled, omega)
    assert_unbeaten(best, lambda alpha: historical.errors(alpha, effect, pooled, omega))


@given(log_floats(0.01, 10), z0s, log_floats(0.01, 10), omegas)
def test_no_level_beats_the_equivalence_optimum(se, z0, prior_sd, omega):
    study = -1, 1, se, z0 * prior_sd, prior_sd, omega
    assert_unbeaten(equivalence.optimum(*study), lambda alpha: equivalence.errors(alpha, *study))


@given(thetas, z0s, f0s, omegas)
def test_frequentist_and_bayesian_optima_share_a_threshold(theta, z0, f0, omega):
    shared = composite.optimum(z0, f0, omega).critical
    assert abs(bayes.critical_value(1 / (1 + omega), z0, f0) - shared) < 1e-9 * (1 + abs(shared))
    level, shared = bayes.optimum(theta, z0, f0, omega).alpha, simple.optimum(theta, omega).critical
    if 1e-290 < level < 1 - 1e-4:  # beyond these the level has lost its digits
        assert abs(bayes.critical_value(level, z0, f0) - shared) < 1e-9 * (1 + abs(shared))


@given(log_floats(0.01, 20), dfs, z0s, f0s, omegas, sides)
def test_balanced_errors_balance(theta, df, z0, f0, omega, sides):
    for rates in (
        simple.balance(theta, omega, sides),
        noncentral.t_balance(theta, df, omega, sides),
        composite.balance(z0, f0, omega),
    ):
        assert omega * rates.type1 == near(rates.type2)


@given(omegas, log_floats(1e-12, 0.999))
def test_required_theta_meets_its_target(omega, share):
    target = share * min(omega, 1) / (1 + omega)
    assert simple.optimum(simple.required_theta(omega, target), omega).weighted_error == near(
        target
    )
