"""A design in words. ``out`` holds a design's outputs by name."""

from collections.abc import Iterator
from typing import Any

from tradeoff.trial._format import rounded
from tradeoff.trial._vocabulary import Trial

Outputs = dict[str, Any]


def summary(trial: Trial, out: Outputs) -> str:
    """The hypotheses, the size, the level, the rule and the error rates, in one paragraph."""
    parts = _hypotheses(trial), _size(trial, out), _level(trial, out), _rule(trial, out)
    return " ".join([*parts, _errors(trial, out)])


def measure(trial: Trial) -> str:
    """The name of the effect."""
    if trial.endpoint == "survival":
        return "hazard ratio"
    if trial.endpoint == "binary":
        return "response rate" if trial.exact else "difference in rates"
    return "mean" if trial.arms == 1 else "difference in means"


def size_unit(trial: Trial) -> str:
    """What the size counts."""
    if trial.endpoint == "survival":
        return "events"
    if trial.arms == 1:
        return "patients"
    return "patients per arm" if trial.allocation == 1 else "patients in the control arm"


def _higher(trial: Trial) -> bool:
    return trial.alternative > trial.null_effect


def _hypotheses(trial: Trial) -> str:
    null, alternative = f"{trial.null_effect:.10g}", f"{trial.alternative:.10g}"
    what = measure(trial)
    if trial.exact:
        null, alternative = f"{trial.rate_control:g}", f"{trial.rate_treatment:g}"
    elif trial.arms == 2:
        what += f" (treatment {'over' if trial.endpoint == 'survival' else 'minus'} control)"
    side = "equal to" if trial.sides == 2 else "at most" if _higher(trial) else "at least"
    text = f"The null hypothesis is that the {what} is {side} {null}; the alternative is "
    if trial.hypotheses == "composite":
        text += f"any value {'above' if _higher(trial) else 'below'} that."
    else:
        text += f"that it is {alternative}."
    text += f" {'Higher' if _higher(trial) else 'Lower'} is taken as better."
    if trial.sd:
        text += f" The standard deviation is taken as {trial.sd:.10g}."
    elif trial.rate_control and not trial.exact:
        text += (
            f" The rates are taken as {trial.rate_control:g} on control and "
            f"{trial.rate_treatment:g} on treatment."
        )
    return text + _prior(trial)


def _prior(trial: Trial) -> str:
    if not trial.has_prior:
        return ""
    mean = trial.alternative if trial.prior_mean is None else trial.prior_mean
    scale = {"survival": " on the log scale"}.get(trial.endpoint, "")
    scale = " on the arcsine scale" if trial.scale == "arcsine" else scale
    unit = size_unit(trial.model_copy(update={"allocation": 1}))
    spread = (
        f"is worth {trial.prior_n:g} {unit}"
        if trial.prior_n
        else f"has standard deviation {trial.prior_sd:g}"
    )
    return f" The prior for the effect is centred on {mean:.10g}, is normal{scale} and {spread}."


def _size(trial: Trial, out: Outputs) -> str:
    text = f"The trial has {out[trial.size_name]:,} {size_unit(trial)}"
    if trial.allocation != 1 and out["n_treatment"]:
        text += f" and {out['n_treatment']:,} in the treated arm"
    elif trial.endpoint == "survival":
        text += f", with treatment and control allocated {trial.allocation:.4g}:1"
    if trial.target_error:
        text += f", the fewest that keep the weighted error within {trial.target_error:g}"
    if trial.historical_n:
        spread = f" with standard deviation {trial.drift_sd:g}" if trial.drift_sd else ""
        text += (
            f". It borrows {trial.historical_n:,.10g} historical controls; the true control mean "
            f"minus theirs is taken as {trial.drift:g}{spread}"
        )
    return text + "."


def _level(trial: Trial, out: Outputs) -> str:
    goal = "balances the two weighted errors"
    if trial.criterion == "minimise":
        goal = "minimises the weighted error"
    if trial.max_type1:
        goal += f", as far as a ceiling of {trial.max_type1:g} at the null's boundary allows,"
    test = "exact binomial" if trial.exact else trial.test
    used = f"a {'two' if trial.sides == 2 else 'one'}-sided {test} test"
    if trial.estimates_variance:
        used += " with unpooled variance"
    if trial.analysis != "frequentist":
        used = "the posterior probability of the null"
    return (
        f"With a type I error weighing {rounded(out['omega'])} times a type II error, the level "
        f"that {goal} is α = {rounded(out['alpha'])} for {used}."
    )


def _rule(trial: Trial, out: Outputs) -> str:
    threshold = out["threshold"]
    if threshold is None:
        outcome = "always" if out["alpha"] > 0.5 else "never"
        return f"At that level the trial {outcome} rejects the null hypothesis."
    if trial.exact:
        side = "more" if _higher(trial) else "fewer"
        return f"The trial succeeds with {threshold:,} responses or {side}."
    what = f"estimated {measure(trial)}"
    if trial.scale == "arcsine":
        what = "estimated difference in 2·asin√rate"
    if trial.analysis == "historical":
        what = "treated mean minus the pooled control mean"
    side = "above" if _higher(trial) else "below"
    text = "The trial succeeds if"
    if trial.test == "t" or trial.estimates_variance:
        planned = "that standard deviation" if trial.sd else "the planned variance"
        text += f" p < α, which at {planned} means that"
    text += f" the {what} is {side} {rounded(threshold, trial.null_effect)}"
    if trial.sides == 2:
        text += "; an estimate as far from the null on the other side also rejects it"
    return text + "."


def _errors(trial: Trial, out: Outputs) -> str:
    type1, type2, psi = (rounded(out[name]) for name in ("type1", "type2", "weighted_error"))
    if trial.hypotheses == "composite":
        text = f"Averaged over the prior, the type I error is {type1}, the type II error {type2}"
    else:
        power = f"{rounded(1 - out['type2'])}"
        text = f"The type I error rate is {type1}, the type II error rate {type2} (power {power})"
    planned = [rounded(out[f"planned_{name}"]) for name in ("type1", "type2", "weighted_error")]
    text += (
        f" and the weighted error {psi}. At the planned α = {trial.planned_alpha:g} they would be "
        f"{planned[0]}, {planned[1]} and {planned[2]}."
    )
    if out["success_probability"] is not None:
        text += f" The probability of success is {rounded(out['success_probability'])}."
    return text


def comparison(trial: Trial, out: Outputs) -> list[list[Any]]:
    """The chosen level beside the planned one, as a table."""
    average = "Average type" if trial.hypotheses == "composite" else "Type"
    return [
        ["", "Chosen", "Planned"],
        ["Level α", out["alpha"], trial.planned_alpha],
        [f"{average} I error", out["type1"], out["planned_type1"]],
        [f"{average} II error", out["type2"], out["planned_type2"]],
        ["Weighted error Ψ", out["weighted_error"], out["planned_weighted_error"]],
        ["ω given, or implied", out["omega"], out["implied_omega"]],
    ]


def cautions(trial: Trial, out: Outputs) -> list[str]:
    """The note, then each way in which the numbers could mislead."""
    alpha, at_null = rounded(out["alpha"]), rounded(out["type1_at_null"])
    found = [out["note"]] if out["note"] else []
    if trial.analysis != "frequentist":
        found.append(
            f"A decision level is not a type I error rate. At α = {alpha} the chance of success "
            f"at the null's boundary is {at_null}."
        )
    if trial.hypotheses == "composite":
        found.append(
            "A small average error can hide a large one at the null. The average type I error is "
            f"{rounded(out['type1'])}, but at the null's boundary the rate is {at_null}."
        )
    found += _assumptions(trial)
    if trial.hypotheses == "simple" and out["type2"] > 0.5 and out["threshold"] is not None:
        found.append(
            f"The power is only {rounded(1 - out['type2'])}: at this size and these weights the "
            "trial will usually fail even if the treatment works."
        )
    if max(out["alpha"], out["type1_at_null"]) > 0.025 * trial.sides * (1 + 1e-9):
        usual = "0.05 two-sided (0.025 one-sided)" if trial.sides == 2 else "0.025 one-sided"
        found.append(
            f"A level or type I error rate above {usual} will need a regulator's agreement "
            "before a confirmatory trial starts."
        )
    if trial.sides == 1 and out["threshold"] is not None and out["type1_at_null"] > 0.5:
        found.append("A treatment at the null's boundary would succeed more often than not.")
    return found


def _assumptions(trial: Trial) -> Iterator[str]:
    if trial.drift_sd:
        yield (
            "These error rates, and any ceiling, are averages over the uncertain drift of the "
            "control mean. At any one drift they are different."
        )
    elif trial.analysis == "historical":
        yield "These error rates hold only at the assumed drift of the control mean."
    if trial.exact:
        yield "State the rule as a number of responses. The rounded α may give another rule."
    elif trial.endpoint == "binary" and trial.scale == "difference":
        yield (
            "The threshold uses the variance at the planned rates. The variance at the null is "
            "different, so as a fixed cut-off it can have another type I error rate."
        )
    if trial.sides == 2 and trial.null_effect != (trial.endpoint == "survival"):
        yield (
            "With sides = 2, a rejection on the harmful side counts as a type I error too. For "
            "non-inferiority judged by one confidence limit, use sides = 1."
        )
    if trial.planned_alpha >= 0.8:
        yield f"planned_alpha = {trial.planned_alpha:g} is read as a level, not a confidence."
