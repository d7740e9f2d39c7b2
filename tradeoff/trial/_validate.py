"""From what a user gave to a valid trial: names, then values, then which inputs go together."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import ValidationError

from tradeoff.trial import _names
from tradeoff.trial._messages import TrialError, listed, quoted
from tradeoff.trial._values import is_blank
from tradeoff.trial._vocabulary import Trial

_NEEDS = {
    "continuous": ("effect", "sd"),
    "binary": ("rate_control", "rate_treatment"),
    "survival": ("hazard_ratio",),
}
_ONLY_FOR = {name: endpoint for endpoint, names in _NEEDS.items() for name in names}
_ONLY_FOR |= {"scale": "binary", "events": "survival"}
_COSTS = "cost_type1", "cost_type2", "p_effective"

ALTERNATIVES = [
    (("n", "events"), ("target_error",)),
    (("omega",), _COSTS),
    (("prior_n",), ("prior_sd",)),
]
"""Pairs of ways to say one thing. A trial uses one way of each pair."""


def named(pairs: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    """The values by their inputs' proper names. An unknown or repeated name is an error."""
    values, problems = {}, []
    for key, value in pairs:
        name = _names.canonical(str(key))
        if name is None:
            problems.append(_names.unknown(str(key)))
        elif name in values:
            problems.append(f"{name} is given twice")
        else:
            values[name] = value
    if problems:
        raise TrialError("\n".join(problems))
    return values


def validated(values: dict[str, Any], marks: dict[str, str] | None = None) -> Trial:
    """The trial that ``values`` describe, or a TrialError that lists what is wrong with them.

    ``marks`` gives the decimal mark of each value that came from a table.
    """
    given = {name: value for name, value in values.items() if not is_blank(value)}
    try:
        trial = Trial.model_validate(given, context=marks)
    except ValidationError as error:
        problems = [
            f"{fault['loc'][0]} = {quoted(fault['input'])}: "
            + fault["msg"].removeprefix("Value error, ")
            for fault in error.errors(include_url=False)
            if fault["type"] != "default_factory_not_called"
        ]
    else:
        problems = [*_missing(trial), *_unused(trial), *_not_built(trial)] or [*_effects(trial)]
    if problems:
        raise TrialError("\n".join(problems))
    return trial


def _shown(trial: Trial, *names: str) -> str:
    values = ((name, getattr(trial, name)) for name in names)
    return listed(f"{name} = {f'{x:.10g}' if isinstance(x, float) else x}" for name, x in values)


def _missing(trial: Trial) -> Iterator[str]:
    given = trial.model_fields_set
    if "endpoint" not in given and given.isdisjoint(_ONLY_FOR):
        ways = "; ".join(map(listed, _NEEDS.values()))
        yield f"no effect is given: give one of these: {ways}"
    elif absent := [name for name in _NEEDS[trial.endpoint] if name not in given]:
        yield f"a {trial.endpoint} endpoint needs {listed(absent)}"
    if given.isdisjoint((trial.size_name, "target_error")):
        yield f"no size is given: give {trial.size_name}, or target_error to find it"
    if trial.omega is None and not (trial.cost_type1 and trial.cost_type2):
        yield "the errors have no weights: give omega, or both cost_type1 and cost_type2"
    if not trial.has_prior:
        if trial.analysis == "bayesian" or trial.hypotheses == "composite":
            needs = "analysis" if trial.analysis == "bayesian" else "hypotheses"
            yield f"{_shown(trial, needs)} needs a prior: give prior_n or prior_sd"
        elif "prior_mean" in given:
            yield f"{_shown(trial, 'prior_mean')} needs prior_n or prior_sd as well"
    if trial.analysis == "historical" and trial.historical_n is None:
        yield "analysis = historical needs historical_n"


def _unused(trial: Trial) -> Iterator[str]:
    given = trial.model_fields_set
    for name, endpoint in _ONLY_FOR.items():
        if name in given and endpoint != trial.endpoint:
            yield f"{_shown(trial, name)} is for a {endpoint} endpoint, not a {trial.endpoint} one"
    if trial.endpoint == "survival" and trial.n:
        yield f"{_shown(trial, 'n')}: a survival trial's size is in events; give events instead"
    for one, other in ALTERNATIVES:
        if not (given.isdisjoint(one) or given.isdisjoint(other)):
            first, second = ([name for name in way if name in given] for way in (one, other))
            only = " (p_effective goes with the two costs)" * (second == ["p_effective"])
            yield f"give {_shown(trial, *first)} or {_shown(trial, *second)}, not both{only}"
    if trial.hypotheses == "composite" and "p_effective" in given:
        yield f"{_shown(trial, 'p_effective')}: with composite hypotheses the prior holds it"
    if trial.analysis != "historical":
        for name in "historical_n", "drift", "drift_sd":
            if name in given:
                yield f"{_shown(trial, name)} is used only with analysis = historical"
    if trial.arms == 1 and trial.allocation != 1:
        yield f"{_shown(trial, 'allocation')} needs two arms, but arms = 1"


def _not_built(trial: Trial) -> Iterator[str]:
    if trial.endpoint == "survival" and trial.arms == 1:
        yield "arms = 1 is not available for a survival endpoint, which compares two arms"
    if trial.analysis == "historical" and (trial.endpoint != "continuous" or trial.arms == 1):
        yield "analysis = historical is available only for a continuous endpoint with arms = 2"
    if trial.test == "t" and trial.endpoint != "continuous":
        yield f"test = t is for a continuous endpoint, not a {trial.endpoint} one"
    if trial.test == "t" and trial.n == 1:
        yield "n = 1: a t test needs n of 2 or more"
    plain = {"analysis": "frequentist", "hypotheses": "simple", "prior_n": None, "prior_sd": None}
    if trial.exact:
        plain |= {"scale": None, "test": None}
        which = "the exact binomial test (a binary endpoint with arms = 1)"
        others = {"sides": 1, "criterion": "minimise", "null_effect": 0}
    elif trial.test == "t" or trial.sides == 2:
        which, others = _shown(trial, "test" if trial.test == "t" else "sides"), {}
    else:
        return
    for name, allowed in {**plain, **others}.items():
        if name in trial.model_fields_set and getattr(trial, name) != allowed:
            yield f"{_shown(trial, name)} is not available with {which}"


def _effects(trial: Trial) -> Iterator[str]:
    for name in "null_effect", "prior_mean":
        value = getattr(trial, name)
        if value is None:
            continue
        if trial.endpoint == "survival" and value <= 0:
            yield f"{_shown(trial, name)}: must be a hazard ratio, so above 0"
        if trial.rate_control and not 0 < trial.rate_control + value < 1:
            yield (
                f"{_shown(trial, name)}: must be a difference in rates that keeps "
                f"{_shown(trial, 'rate_control')} between 0 and 1"
            )
    rounding = 1e-15 if trial.endpoint == "binary" else 0
    if math.isclose(trial.alternative, trial.null_effect, rel_tol=1e-12, abs_tol=rounding):
        effect = _shown(trial, *(name for name in _NEEDS[trial.endpoint] if name != "sd"))
        yield (
            f"{effect}: the effect equals {_shown(trial, 'null_effect')}, so there is nothing to "
            "detect; for non-inferiority, put null_effect on the harmful side (below the effect "
            "if higher is better, above it if lower is better)"
        )
