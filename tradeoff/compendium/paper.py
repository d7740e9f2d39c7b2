"""A notebook's link to the paper: its parameters, its printed numbers and its figures."""

import difflib
import os
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from tradeoff.compendium import _ledger, _parameters, show
from tradeoff.compendium._atomic import write
from tradeoff.trial import TrialError, _values
from tradeoff.trial._messages import listed, quoted

__all__ = ["Paper", "misprints"]

_TRIAL = {"effect": 4, "sd": 8, "n": 64, "omega": 3}
_WITH_PRIOR = _TRIAL | {"prior_n": 2, "planned_alpha": 0.025}
_BORROWING = {"n": 32, "allocation": 2, "historical_n": 96, "drift": 1, "planned_alpha": 0.025}
_DEFAULTS: dict[str, dict[str, Any]] = {
    "01": _TRIAL,
    "02": _TRIAL | {"planned_alpha": 0.025, "planned_type2": 0.2},
    "03": _TRIAL | {"planned_alpha": 0.025},
    "04": {"effect": 4, "sd": 8, "omega": 3, "target_error": 0.05},
    "05": _WITH_PRIOR,
    "06": _TRIAL | _BORROWING | {"drift_sd": 2},
    "07": _WITH_PRIOR | {"mcid": 2},
    "08": _WITH_PRIOR,
    "09": {"effect": 4, "sd": 8, "n": 64, "planned_alpha": 0.025}
    | {"cost_type1": 2, "cost_type2": 1, "p_effective": 0.4},
    "10": _WITH_PRIOR,
    "11": _TRIAL | {"groups": 3, "rate_control": 0.2, "rate_treatment": 0.4},
    "12": {"effect": 0.25, "sd": 1, "population": 22_670, "cost_type1": 0.07}
    | {"cost_type2": 0.1775, "delay": 0.001, "p_effective": 0.5, "max_power": 0.9},
    "13": {"lower": 0.8, "upper": 1.25, "se": 0.0656421, "prior_mean": 0.95, "prior_sd": 0.15}
    | {"omega": 3, "planned_alpha": 0.05},
}
_UNDATED: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Paper:
    """Check a numbered notebook's parameters, and say whether the paper's numbers apply.

    Parameters
    ----------
    number
        The notebook's number, such as ``"03"``.
    namespace
        The notebook's ``globals()``.
    """

    def __init__(self, number: str, namespace: dict[str, Any]) -> None:
        defaults = _DEFAULTS[number]
        given = _parameters.given(namespace, defaults)
        for name, value in given.items():
            _check_parameter(name, value, list(defaults))
        changed = [f"{name} = {x}" for name, x in given.items() if x != defaults[name]]
        self._published = not changed
        show._use_style()
        if changed:
            print(
                f"With {listed(changed)}, the published checks do not apply and no figure is "
                "saved.\nThe text still describes the default values."
            )

    def check(self, example: str, **computed: float) -> None:
        """Show computed values beside those that ``example`` prints. A disagreement is an error."""
        values = {f"{example}.{name}": float(value) for name, value in computed.items()}
        numbers = [_ledger.PRINTED[key] for key in values]
        if not self._published:
            show.table([numbers[0].where, "your values"], computed.items(), digits=6)
            return
        lines = [number.row(values[number.id], digits=7) for number in numbers]
        rows = [[name, *line[2:]] for name, line in zip(computed, lines, strict=True)]
        bundle = show._table([numbers[0].where, *_ledger.COLUMNS[2:]], rows)
        # Twelve digits decide any check, and are the same on every machine.
        record = {key: float(f"{value:.12g}") for key, value in values.items()}
        display(bundle, raw=True, metadata={"checks": record})
        wrong = [line[0] for line in lines if line[-1] == _ledger.DISAGREES]
        if wrong and not os.environ.get("TRADEOFF_GATHERS_CHECKS"):
            raise AssertionError(f"the paper disagrees with the computed {listed(wrong)}")

    def save(self, figure: Figure, name: str) -> None:
        """Write a figure of the paper as png, pdf and svg, beside the nearest ``ledger.csv``.

        Nothing is written for other parameters, or where there is no ``figures/ledger.csv``.
        """
        folders = [folder / "figures" for folder in (Path.cwd(), Path.cwd().parent)]
        folder = next((x for x in folders if (x / "ledger.csv").is_file()), None)
        if self._published and folder:
            for kind, metadata in _UNDATED.items():
                write(folder / f"{name}.{kind}", show._bytes(figure, kind, 300, metadata))


def misprints() -> None:
    """Show the printed numbers that do not round to their true values."""
    wrong = [number for number in _ledger.PRINTED.values() if number.corrected]
    rows = [[x.where, x.id.partition(".")[2], x.printed, x.corrected] for x in wrong]
    show.table(["Where", "Quantity", "Printed", "True"], rows)


def _check_parameter(name: str, value: Any, known: list[str]) -> None:
    if name not in known:
        meant = difflib.get_close_matches(name.lower(), known, n=1)
        advice = f"did you mean {meant[0]}?" if meant else f"it has {listed(known)}"
        raise TrialError(f"{quoted(name)} is not a parameter of this notebook; {advice}")
    try:
        if isinstance(value, str):
            raise ValueError("must be a plain number here, such as 0.25")
        if _values.number(value) <= 0 and name not in ("drift", "drift_sd", "mcid", "delay"):
            raise ValueError("must be positive here; new-trial.ipynb takes any trial")
    except ValueError as error:
        raise TrialError(f"{name} = {quoted(value)}: {error}") from None
