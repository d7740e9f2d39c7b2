"""The parameters that a running notebook was given.

papermill only warns of a misspelt parameter, and then runs on the default. So the names are read
from the source of the cells that set them.
"""

import ast
from collections.abc import Collection
from typing import Any

from IPython.core.getipython import get_ipython

_INJECTED = "# Parameters\n"


def given(namespace: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The values that the parameters cell, and papermill's cell after it, set when last run."""
    shell = get_ipython()
    own: list[str] = []
    injected: list[str] = []
    for source in (
        shell.history_manager.input_hist_parsed if shell and shell.history_manager else []
    ):
        names = _assigned(source)
        if source.startswith(_INJECTED):
            injected = names
        elif source.startswith("# Parameters") or sum(name in known for name in names) >= 3:
            own, injected = names, []
    # Some runners keep no history.
    return {name: namespace[name] for name in [*(own or known), *injected] if name in namespace}


def _assigned(source: str) -> list[str]:
    try:
        nodes = ast.walk(ast.parse(source))
    except SyntaxError:
        return []
    return [x.id for x in nodes if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)]
