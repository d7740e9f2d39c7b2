"""The plots of one design, for its report."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from tradeoff import composite
from tradeoff._formula import Array, Real
from tradeoff.compendium import show
from tradeoff.trial import Design, _wording
from tradeoff.trial._endpoints import Batch
from tradeoff.trial._format import rounded
from tradeoff.trial._models import Model, Normal, model_of
from tradeoff.trial._vocabulary import MAX_SIZE


class Curves:
    """A design's model, its chosen rule and its planned one, and the plots that follow."""

    def __init__(self, design: Design) -> None:
        self.design, self.trial = design, design._trial
        self.batch, self.size = Batch.of([self.trial]), design.n or design.events or 0
        self.model = model_of(self.batch, self.size)
        self.chosen = self.model.chosen()[0].critical
        self.planned = self.model.critical_value(self.trial.planned_alpha)
        self.alphas = show.levels(
            design.alpha or self.trial.planned_alpha, self.trial.planned_alpha
        )
        self.chosen_label = f"Chosen α = {rounded(design.alpha, digits=3)}"
        self.planned_label = f"Planned α = {self.trial.planned_alpha:g}"

    def level_data(self) -> tuple[Array, dict[str, Real], dict[str, tuple[Real, Real]]]:
        """Ψ against α, as the arguments of ``show.lines``."""
        design, alphas = self.design, self.alphas
        psi = self.model.errors_at(self.model.critical_value(alphas)).weighted_error
        marks: dict[str, tuple[Real, Real]] = {
            self.chosen_label: (design.alpha, design.weighted_error),
            self.planned_label: (self.trial.planned_alpha, design.planned_weighted_error),
        }
        return alphas, {show._PSI: psi}, marks

    def level(self) -> Figure:
        """Ψ against α."""
        tiny = 0 < self.design.alpha < self.trial.planned_alpha / 30
        scale = "log" if tiny else "linear"
        figure = show.lines(
            *self.level_data(), xlabel="Level α", ylabel=show._PSI, xscale=scale, yscale=scale
        )
        if self.trial.max_type1:
            axes = figure.axes[0]
            ceiling = self.model.level(self.model.critical_at_null(self.trial.max_type1))
            left, right = axes.get_xlim()
            axes.axvspan(np.asarray(ceiling).item(), 1.1, color="#f1f1f1", zorder=0)
            axes.set_xlim(left, right)
        return figure

    def power(self) -> Figure:
        """The chance of success against the true effect."""
        effects, trial = self._effects(-1.8 if self.trial.sides == 2 else -0.6, 1.8), self.trial
        shift = (trial.rate_control or 0.0) * trial.exact
        points = {"Null's boundary": trial.null_effect, "Planned effect": trial.alternative}
        marks = {k: (x + shift, self.model.power(self.chosen, x)) for k, x in points.items()}
        curves = {
            self.chosen_label: self.model.power(self.chosen, effects),
            self.planned_label: self.model.power(self.planned, effects),
        }
        xlabel = f"True {_wording.measure(trial)}"
        return show.lines(effects + shift, curves, marks, xlabel=xlabel, ylabel="Chance of success")

    def sizes(self) -> Figure:
        """Ψ against the size."""
        sizes = np.linspace(max(2, self.size / 5), min(2.5 * self.size + 10, MAX_SIZE), 150)
        sizes = np.unique(np.round([*sizes, self.size]))
        model = model_of(self.batch, sizes)
        planned = model.errors_at(model.critical_value(self.trial.planned_alpha))
        curves = {
            "α chosen for each size": model.chosen()[0].weighted_error,
            self.planned_label: planned.weighted_error,
        }
        if self.trial.target_error:
            curves["Target"] = self.trial.target_error
        marks = {"This trial": (self.size, self.design.weighted_error)}
        xlabel = _wording.size_unit(self.trial).capitalize()
        return show.lines(sizes, curves, marks, xlabel=xlabel, ylabel=show._PSI, ylim=0)

    def misjudged_omega(self) -> Figure:
        """The best α, and the Ψ of each rule, against the true ω."""
        omegas = self.design.omega * np.geomspace(0.1, 10, 81)
        model = model_of(self.batch.varied(omega=omegas), self.size)
        return self._misjudged(omegas, model, self.design.omega, xlabel="True ω", xscale="log")

    def misjudged_effect(self) -> Figure:
        """The same against the true effect; under composite hypotheses, the prior's mean."""
        trial, effects = self.trial, self._effects(0.4, 1.8)
        xlabel, assumed = f"True {_wording.measure(trial)}", trial.alternative
        if trial.hypotheses == "composite":
            effects, assumed = self._effects(-0.5, 2), self.batch["prior_mean"].item()
            batch, xlabel = self.batch.varied(prior_mean=effects), "The right prior's mean"
        elif trial.exact:
            effects, assumed = effects + self.batch["rate_control"], trial.rate_treatment or 0.0
            batch = self.batch.varied(rate_treatment=effects)
        else:
            batch = self.batch.varied(alternative=effects)
        return self._misjudged(effects, model_of(batch, self.size), assumed, xlabel=xlabel)

    def success_parts(self) -> tuple[Figure, composite.SuccessParts]:
        """PoS and its parts against α, and those parts at the chosen α."""
        assert isinstance(self.model, Normal)
        mcid = self.batch.benefit(self.trial.alternative) / self.batch.prior_sd()
        alphas = self.alphas
        critical = self.model.critical_value(alphas)
        parts = composite.success_parts(critical, *self.model.prior, mcid)
        curves = {
            "PoS": composite.success_probability(critical, *self.model.prior),
            "A: at least the planned effect": parts.relevant,
            "B: between that and the null": parts.marginal,
            "C: the null is true": parts.null,
        }
        marks = {self.chosen_label: (self.design.alpha, self.design.success_probability or 0.0)}
        figure = show.lines(alphas, curves, marks, xlabel="Level α", ylabel="Probability")
        return figure, composite.success_parts(self.chosen, *self.model.prior, mcid)

    def drift(self) -> Figure:
        """The error rates of the chosen level against the real drift."""
        reach = abs(self.trial.alternative - self.trial.null_effect) + 2 * self.trial.drift_sd
        drifts = self.trial.drift + np.linspace(-reach, reach, 201)
        model = Normal(self.batch.varied(drift=drifts, drift_sd=0.0), self.size)
        assert isinstance(self.model, Normal)
        boundary = self.chosen * self.model.se + self.model.bias
        rates = model.errors_at((boundary - model.bias) / model.se)
        curves = {"Type I error rate": rates.type1, "Type II error rate": rates.type2}
        xlabel = "Real drift: the true control mean minus the historical one"
        figure = show.lines(drifts, curves, xlabel=xlabel, ylabel="Error rate")
        figure.axes[0].axvline(self.trial.drift, color=show._GREY, linestyle=":", linewidth=1)
        return figure

    def _effects(self, low: float, high: float) -> Array:
        """Effects from ``low`` to ``high`` times the planned one, counted from the null."""
        null, effect, steps = (
            self.trial.null_effect,
            self.trial.alternative,
            np.linspace(low, high, 121),
        )
        if self.trial.endpoint == "survival":
            return null * (effect / null) ** steps
        effects = null + (effect - null) * steps
        if rate := self.trial.rate_control:
            return effects[(rate + effects > 0) & (rate + effects < 1)]
        return effects

    def _misjudged(self, x: Array, model: Model, assumed: float, **settings: str) -> Figure:
        figure, (left, right) = plt.subplots(1, 2, figsize=(7.6, 3.7))
        best = model.chosen()[0]
        curves = {
            "Best α for the truth": best.weighted_error,
            self.chosen_label: model.errors_at(self.chosen).weighted_error,
            self.planned_label: model.errors_at(self.planned).weighted_error,
        }
        level = {"": model.level(best.critical)}
        show._draw(left, x, level, {"": (assumed, self.design.alpha)}, ylabel="Best α", **settings)
        marks = {"As assumed": (assumed, self.design.weighted_error)}
        show._draw(right, x, curves, marks, ylabel=show._PSI, **settings)
        if "xscale" not in settings:
            for axes in left, right:
                axes.locator_params("x", nbins=4)
        figure.legend(loc="outside upper center", ncols=2)
        return figure
