"""The sections of a trial's report, for ``new-trial.ipynb``."""

import base64
import platform
from functools import cached_property
from html import escape
from importlib.metadata import version
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.figure import Figure

import tradeoff
from tradeoff.compendium import _parameters, _simulation, crosscheck, show
from tradeoff.compendium._curves import Curves
from tradeoff.trial import Design
from tradeoff.trial._format import rounded
from tradeoff.trial._values import is_blank
from tradeoff.trial._vocabulary import INPUTS

__all__ = ["Report", "design_from"]

_EXAMPLE = {"name": "Example: the paper's trial", "effect": 4, "sd": 8, "n": 64, "omega": 3}


def design_from(namespace: dict[str, Any]) -> Design:
    """The design that a notebook's parameters describe. Pass ``globals()``.

    With no parameter set at all, this is the paper's trial, and says so.
    """
    given = _parameters.given(namespace, INPUTS)
    given = {name: x for name, x in given.items() if not (is_blank(x) and name in INPUTS)}
    if not given:
        print("No parameter is set, so this is an example: the trial in Grieve (2024).")
    return tradeoff.design(**(given or _EXAMPLE))


class Report:
    """A design's report. Each method shows one section, or nothing if it does not apply."""

    def __init__(self, design: Design) -> None:
        show._use_style()
        self._design, self._trial, self._curves = design, design._trial, Curves(design)

    def answer(self) -> None:
        """The paragraph for a protocol, the chosen level beside the planned, and the cautions."""
        display(self._design)
        for name, normal, *exact in self._exact_rates:
            for rule, rate in zip(self._exact_rules(), exact, strict=True):
                if abs(normal - rate) > max(0.1 * min(normal, rate), 0.0005):
                    _html(
                        "p",
                        f"Warning: the normal approximation is off. With the {rule}, "
                        f"{name.lower()} has an exact probability of {rounded(rate)}, not "
                        f"{rounded(normal)}.",
                        "border-left: 4px solid #c76a00; padding-left: 0.6em",
                    )

    def plots(self) -> None:
        """Ψ against α, the power curve, and Ψ against the size."""
        shaded = " The ceiling rules out the shaded levels." if self._trial.max_type1 else ""
        _figure(self._curves.level(), "level", f"The weighted error at each level α.{shaded}")
        _figure(self._curves.power(), "power", "The chance of success at each true effect.")
        _figure(self._curves.sizes(), "size", "The weighted error at each size of trial.")

    def sensitivity(self) -> None:
        """How the answer moves if ω or the effect is misjudged."""
        cost = (
            "Left: the level that would have been best. Right: the weighted error of that level "
            "and of the two fixed rules; the gap is what the misjudgement costs."
        )
        _figure(self._curves.misjudged_omega(), "misjudged-omega", f"If ω is misjudged. {cost}")
        what = "prior's mean" if self._trial.hypotheses == "composite" else "effect"
        caption = f"If the {what} is misjudged, with the standard error as planned. {cost}"
        _figure(self._curves.misjudged_effect(), "misjudged-effect", caption)

    def prior(self) -> None:
        """The probability of success and its parts, where there is a prior."""
        if not self._trial.has_prior:
            return
        figure, parts = self._curves.success_parts()
        _html("h2", "The probability of success")
        _html("p", "PoS is the power averaged over the prior. It splits by what the truth is.")
        rows: list[list[Any]] = [
            ["A: success, and at least the planned effect", parts.relevant],
            ["B: success, and an effect between that and the null", parts.marginal],
            ["C: success, though the null is true", parts.null],
            ["PoS", self._design.success_probability],
        ]
        show.table(["At the chosen level", "Probability"], [[k, np.ravel(x)[0]] for k, x in rows])
        _figure(figure, "success", "The probability of success and its parts at each level α.")

    def drift(self) -> None:
        """The error rates against the real drift, where controls are borrowed."""
        if self._trial.analysis == "historical":
            _html("h2", "If the controls have drifted")
            caption = (
                "The chosen rule's error rates, at the null's boundary and at the planned effect, "
                "for each real drift. The dotted line is the assumed drift."
            )
            _figure(self._curves.drift(), "drift", caption)

    def simulation(self) -> None:
        """The error rates by seeded simulation; for two binary arms, by enumeration too."""
        trial, design = self._trial, self._design
        data = "each arm's mean" + " and the pooled variance" * (trial.test == "t")
        if trial.endpoint == "survival":
            data = "exponential survival times, so it also tests the normal approximation"
        elif trial.endpoint == "binary":
            counts = _simulation.counts_patients(design)
            data = "the number of responses" if counts else "an estimate from the normal model"
        truth = "from the prior" if trial.hypotheses == "composite" else "at each hypothesis"
        _html(
            "p",
            f"{_simulation.TRIALS:,} seeded trials were run with the true effect {truth}, and each "
            f"was analysed at the chosen level. Each trial draws {data}.",
        )
        drawn = crosscheck.simulate(design)
        crosscheck.compare(design, drawn)
        gaps = np.abs([drawn.type1 - design.type1, drawn.type2 - design.type2])
        if any(gaps > 4 * np.array(drawn.standard_errors[:2])):
            _html(
                "p",
                "The simulated rates differ from the formula's by more than chance. The gap is "
                "the error of treating this trial's estimate as normal with a known variance.",
            )
        if rates := self._exact_rates:
            _html("h2", "Exact error rates")
            _html(
                "p",
                "Responses are counts, so the normal model is an approximation. The exact rates "
                "add up the outcomes of both arms. A fixed threshold takes its variance from the "
                "planned rates; a z test estimates it from each arm's observed rate.",
            )
            exact = [f"Exact, {rule}" for rule in self._exact_rules()]
            show.table(["", "Normal approximation", *exact], rates)

    def inputs(self) -> None:
        """Every input and output, and the versions that produced them."""
        given = [
            [k, f"{x:.12g}" if isinstance(x, float) else x, INPUTS[k]]
            for k, x in self._design.inputs.items()
        ]
        show.table(["Input", "Value", "Meaning"], given)
        outputs = [[k, x] for k, x in self._design.to_dict().items() if isinstance(x, int | float)]
        show.table(["Output", "Value"], outputs, digits=6)
        libraries = ", ".join(f"{x} {version(x)}" for x in ("numpy", "scipy", "matplotlib"))
        _html(
            "p",
            f"Made with tradeoff {tradeoff.__version__}, Python {platform.python_version()}, "
            f"{libraries}. The method is that of Grieve (2024), arXiv:2409.12081.",
        )

    def _exact_rules(self) -> list[str]:
        return ["z test"] * self._trial.estimates_variance + ["fixed threshold"]

    @cached_property
    def _exact_rates(self) -> list[tuple[Any, ...]]:
        """Each rate's name, normal approximation and exact values; for two binary arms only."""
        if self._trial.endpoint != "binary" or self._trial.exact:
            return []
        from tradeoff.compendium._enumeration import exact_errors  # loads scipy.stats

        power = self._curves.model.power(self._curves.chosen, self._trial.alternative)
        simple = self._trial.hypotheses == "simple"
        failure = self._design.type2 if simple else 1 - np.asarray(power).item()
        names = "Success at the null's boundary", "Failure at the planned rates"
        normal = self._design.type1_at_null, failure
        exact = (exact_errors(self._design, rule != "z test") for rule in self._exact_rules())
        return list(zip(names, normal, *exact, strict=True))


def _html(tag: str, text: str, style: str = "") -> None:
    html = f'<{tag} style="{style}">{escape(text)}</{tag}>'.replace(' style=""', "", 1)
    display({"text/html": html, "text/plain": text}, raw=True)


def _figure(figure: Figure, name: str, caption: str) -> None:
    png = base64.b64encode(show._bytes(figure, "png", 150)).decode()
    shown = {"width": round(100 * figure.get_figwidth()), "alt": caption}
    plt.close(figure)
    metadata = {"image/png": shown, "figure": name}
    display({"image/png": png, "text/plain": caption}, raw=True, metadata=metadata)
    _html("figcaption", caption)
