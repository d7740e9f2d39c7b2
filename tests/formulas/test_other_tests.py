"""Values quoted to fixed digits are from an independent double-precision calculation."""

import numpy as np
import pytest
from scipy import stats

from tests.helpers import near, rounds_to
from tradeoff import binomial, burden, custom, noncentral, simple


def test_the_weight_that_a_t_test_implies():
    assert noncentral.t_implied_omega(0.05, 8**0.5, 126) == rounds_to("1.9909273")


def test_equation_9_with_no_root():
    theta = simple.theta(0.5, 1, 5)
    assert noncentral.t_likelihood_ratio(np.inf, theta, 8) == rounds_to("8.6114")
    never = noncentral.t_optimum(theta, 8, 20)
    always = noncentral.t_optimum(simple.theta(0.3, 1, 20), 38, 0.5, sides=2)
    assert (never.alpha, never.type2, never.weighted_error) == (0, 1, 1 / 21)
    assert (always.alpha, always.type2, always.weighted_error) == (1, 0, 1 / 3)
    assert noncentral.t_optimum(theta, 8, 8.6).alpha > 0


def test_t_power_and_critical_values():
    assert noncentral.t_critical_value([0.01, 0.9], 7) == near(stats.t.isf([0.01, 0.9], 7))
    assert noncentral.t_power(2, 1.5, 7) == near(stats.nct.sf(2, 7, 1.5))
    assert noncentral.t_power(2, 1.5, 7, sides=2) == near(stats.ncf.sf(4, 1, 7, 2.25))


def test_f_and_chi2_with_one_degree_of_freedom_are_two_sided_t_and_z():
    assert noncentral.f_optimum(9, 1, 12, 2).alpha == near(noncentral.t_optimum(3, 12, 2, 2).alpha)
    assert noncentral.chi2_optimum(9, 1, 2).type2 == near(simple.optimum(3, 2, 2).type2)


def test_the_exact_binomial():
    best = binomial.optimum(35, 0.2, 0.4, 2)
    assert (best.critical, best.type1) == (11, rounds_to("0.0747090"))
    assert best.type2 == rounds_to("0.1122541")
    assert binomial.critical_value([0, 0.05, best.alpha, 1], 35, 0.2).tolist() == [36, 12, 11, 0]
    chances = stats.binom.pmf(11, 35, [0.4, 0.2])
    assert binomial.likelihood_ratio(11, 35, 0.2, 0.4) == near(chances[0] / chances[1])


@pytest.mark.parametrize(
    ("inputs", "n", "alpha"),
    [
        ((0.5, 1, 100_000, 1, 2, 0.001), 101, "0.0568813"),
        ((0.25, 1, 22_670, 0.07, 0.1775, 0.001, 0.5, 0.9), 121, "0.2536678"),
        ((0.125, 1, 3_709_700, 0.07, 0.00625, 0.0005, 0.5, 0.9), 964, "0.0121456"),
    ],
)
def test_disease_burden(inputs, n, alpha):
    best = burden.optimum(*inputs)
    assert (best.n, best.alpha) == (n, rounds_to(alpha))
    assert burden.expected_cost(best.alpha, n, *inputs[:7]) == near(best.cost)


def test_the_cost_of_the_cheapest_trial_and_of_none():
    assert burden.optimum(0.5, 1, 100_000, 1, 2, 0.001).cost == rounds_to("15426.972")
    assert burden.optimum(0.01, 1, 10, 1, 0.5, 0.1).n == 0


def z_power(alpha, n=64):
    return stats.norm.sf(stats.norm.isf(alpha) - 0.5 * np.sqrt(n / 2))


def test_a_power_function_of_ones_own():
    assert custom.optimum(z_power, 3).alpha == near(simple.optimum(8**0.5, 3).alpha, rel=1e-6)
    assert custom.required_n(z_power, 3, 0.05) == 78
    assert custom.required_n(z_power, 3, 0.3) == 0
    assert [custom.optimum(lambda alpha: alpha, omega).alpha for omega in (2, 0.5)] == [0, 1]


def test_a_power_function_with_steps():
    def power(alpha):
        return stats.binom.sf(stats.binom.isf(alpha, 35, 0.2), 35, 0.4)

    exact = binomial.optimum(35, 0.2, 0.4, 2).weighted_error
    assert custom.optimum(power, 2).weighted_error == near(exact, rel=1e-6)


def test_a_bad_power_function():
    with pytest.raises(ValueError, match="power must return one probability"):
        custom.optimum(lambda alpha: np.nan, 3)
    with pytest.raises(ValueError, match="no n up to max_n = 50"):
        custom.required_n(z_power, 3, 0.05, max_n=50)
