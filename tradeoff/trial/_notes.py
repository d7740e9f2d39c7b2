"""What the search for a design found, in words.

``row`` holds one design's outputs, and ``fact`` what else the search learnt of it.
"""

from collections.abc import Iterator
from typing import Any

from tradeoff._search import UNDERFLOW
from tradeoff.trial._vocabulary import MAX_SIZE, Trial


def refusal(trial: Trial, row: dict[str, Any], fact: dict[str, Any]) -> str:
    """Why the trial's target gives no design; else empty."""
    if trial.target_error is None:
        return ""
    if fact["no_trial"] <= trial.target_error * (1 + 1e-12):
        return (
            f"is met with no trial: deciding with no data has a weighted error of "
            f"{fact['no_trial']:.4g}; choose a target below that"
        )
    if fact["size"] > MAX_SIZE:
        return (
            f"is met by no size up to {trial.size_name} = {MAX_SIZE:,}, where the weighted error "
            f"is still {row['weighted_error']:.4g}; choose a target above that"
        )
    return ""


def notes(trial: Trial, row: dict[str, Any], fact: dict[str, Any]) -> Iterator[str]:
    """The sentences of the design's ``note``."""
    if fact["never"] or fact["always"]:
        rule = "Never reject" if fact["never"] else "Always reject"
        allowed = " that max_type1 allows" if fact["binds"] else ""
        yield f"{rule} is the best rule{allowed}: no result of this trial changes the decision."
    elif min(row["alpha"], row["type1"], row["type2"]) < UNDERFLOW or row["alpha"] == 1:
        yield "A rate or the level is too near 0 or 1 to show exactly: use the threshold."
    size = trial.size_name
    if fact["binds"] and trial.target_error:
        extra = row[size] - int(fact["free_size"])
        yield (
            f"The ceiling max_type1 binds and adds {extra} to {size}: "
            f"{row[size] - extra} would meet the target without it."
        )
    elif fact["binds"]:
        yield (
            f"The ceiling max_type1 binds: the weighted error is {row['weighted_error']:.4g} "
            f"with it and {fact['free_error']:.4g} without."
        )
    if trial.rate_control and trial.rate_treatment and not trial.exact:
        arms = (row["n"], trial.rate_control), (row["n_treatment"], trial.rate_treatment)
        if min(n * min(rate, 1 - rate) for n, rate in arms) < 10:
            yield (
                "The normal approximation is doubtful: an arm expects under 10 patients with one "
                "of the outcomes. The report gives the exact error rates."
            )
    if fact.get("noisier"):
        yield "With this drift_sd, the same trial would do better without the historical controls."
    if trial.endpoint == "survival" and row["events"] < 30:
        yield "The normal approximation is doubtful with under 30 events."
