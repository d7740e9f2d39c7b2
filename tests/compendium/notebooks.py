"""Running a notebook's code in this process, where its variables and figures can be inspected."""

import matplotlib.pyplot as plt
import nbformat

from tests.helpers import ROOT


def find(prefix):
    (path,) = ROOT.glob(f"notebooks/{prefix}*.ipynb")
    return path


def read(prefix):
    return nbformat.read(find(prefix), as_version=4)


def execute(prefix, **parameters):
    """The notebook's variables after its last cell."""
    namespace = {}
    for cell in read(prefix).cells:
        if cell.cell_type == "code":
            exec(cell.source.replace("plt.show()", ""), namespace)
            if "parameters" in cell.metadata.get("tags", []):
                namespace.update(parameters)
    plt.close("all")
    return namespace
