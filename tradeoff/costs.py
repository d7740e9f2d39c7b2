"""Section 1: weighing one error against the other."""

from tradeoff._formula import Real, formula

__all__ = ["omega_from_costs", "weighted_error"]


@formula
def weighted_error(type1: Real, type2: Real, omega: Real) -> Real:
    """Ψ, the weighted mean of the two error rates: equation (1).

    Parameters
    ----------
    type1, type2
        The error rates.
    omega
        The weight of a type I error, where a type II error weighs 1.
    """
    return (omega * type1 + type2) / (omega + 1)


@formula
def omega_from_costs(cost_type1: Real, cost_type2: Real, p_effective: Real = 0.5) -> Real:
    """ω = ω₁/ω₂ from equation (2). Even odds give the weights of equation (3).

    Parameters
    ----------
    cost_type1, cost_type2
        What each error would cost, in any one unit.
    p_effective
        The probability, before the trial, that the treatment works.
    """
    return cost_type1 * (1 - p_effective) / (cost_type2 * p_effective)
