"""Values that other programs and papers give. Each row of data/outside.csv names its source."""

import pytest

import tradeoff
from tests.helpers import inputs_of, near, rows_of
from tradeoff import burden, noncentral


@pytest.mark.parametrize("row", rows_of("outside.csv"), ids=lambda row: row["name"])
def test_other_programs(row):
    found = getattr(tradeoff.design(**inputs_of(row)), row["check"])
    assert abs(found - float(row["expected"])) <= float(row["tolerance"])


@pytest.mark.parametrize(("omega", "alpha"), [(4, 0.00658), (1, 0.0142), (0.25, 0.0282)])
def test_anova_of_mudge_et_al(omega, alpha):
    """Mudge et al. (2012), PLoS ONE 7(2) e32734, Table 3. The non-centrality is inferred."""
    assert noncentral.f_optimum(30, 2, 27, omega).alpha == near(alpha, rel=0.01)


def test_levels_fall_in_the_ranges_of_isakov_et_al():
    """Isakov et al. (2019), abstract. The inputs are rounded from a public replication."""
    pancreatic = burden.optimum(0.25, 1, 22_670, 0.07, 0.1775, 0.001, max_power=0.9)
    prostate = burden.optimum(0.125, 1, 3_709_700, 0.07, 0.00625, 0.0005, max_power=0.9)
    assert 0.239 <= pancreatic.alpha <= 0.278
    assert 0.012 <= prostate.alpha <= 0.015


def test_the_size_that_justifyalpha_gives_as_21():
    """JustifyAlpha 0.1.2's optimal_sample answers 21, which misses the target."""
    trial = {"effect": 0.2, "sd": 1, "omega": 10, "test": "t", "sides": 2}
    assert tradeoff.design(**trial, target_error=0.05).n == 362
    assert tradeoff.design(**trial, n=21).weighted_error > 0.09


def test_the_design_where_statsmodels_power_is_nan():
    """The value is from an independent double-precision calculation."""
    design = tradeoff.design(effect=0.5, sd=1, n=1000, omega=1, test="t", sides=2)
    assert f"{design.alpha:.4e}" == "1.8147e-08"
