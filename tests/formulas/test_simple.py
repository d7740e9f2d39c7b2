import numpy as np
import pytest
from scipy.stats import norm

from tests.helpers import near, rounds_to
from tradeoff import costs, simple


def test_weights_give_the_expected_cost():
    expected_cost = 0.04 * 0.75 * 37 + 0.2 * 0.25 * 98
    omega = costs.omega_from_costs(37, 98, p_effective=0.25)
    assert costs.weighted_error(0.04, 0.2, omega) == near(expected_cost / (0.75 * 37 + 0.25 * 98))
    assert costs.omega_from_costs(6, 2) == 3


def test_the_conventional_size_has_its_power():
    n = simple.sample_size(simple.conventional_theta(0.025, 0.2), effect=4, sd=8)
    se = np.sqrt(64 / n + 64 / n)
    assert norm.sf(norm.isf(0.025, scale=se), 4, se) == near(0.8)
    assert simple.theta(4, 8, n) == near(4 / se)


@pytest.mark.parametrize("sides", [1, 2])
def test_power_and_likelihood_ratio(sides):
    assert simple.power(1.5, 0.7, sides) == near(norm.sf(0.8) + (sides - 1) * norm.cdf(-2.2))
    assert simple.implied_omega(simple.optimum(2, 3, sides).alpha, 2, sides) == near(3)


def test_arrows_test():
    rates = simple.equal_errors(3)
    assert [rates.alpha, rates.type2, rates.weighted_error] == near([norm.cdf(-1.5)] * 3)


@pytest.mark.parametrize(("beta", "omega"), [(0.2, "4.7901717"), (0.1, "3.0027910")])
def test_the_weight_that_convention_implies(beta, omega):
    """From an independent double-precision calculation."""
    assert simple.implied_omega(0.025, simple.conventional_theta(0.025, beta)) == rounds_to(omega)


def test_a_loose_target_needs_no_data():
    assert simple.required_theta([3, 3, 1 / 3], [0.25, 0.6, 0.25]).tolist() == [0, 0, 0]
    assert simple.required_theta(3, 0.2499) > 0
