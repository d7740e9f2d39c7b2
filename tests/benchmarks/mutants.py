"""Do the tests bite? In a copy of the project, flip one sign at a time and run the formula tests.

Run as ``python -m tests.benchmarks.mutants [SIGNS_PER_MODULE]``.
"""

import ast
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.helpers import ROOT

NOT_FORMULAS = "__init__", "__main__", "cli", "_formula", "_result"
PYTEST = [sys.executable, "-B", "-m", "pytest", "-qx", "tests/formulas"]


def mutants(source, count):
    """Yield the line of a + or − inside a function, and the source with that sign flipped."""
    tree = ast.parse(source)
    functions = (node for node in tree.body if isinstance(node, ast.FunctionDef))
    nodes = [node for function in functions for node in ast.walk(function)]
    sums = [x for x in nodes if isinstance(x, ast.BinOp) and isinstance(x.op, ast.Add | ast.Sub)]
    for node in random.Random(1).sample(sums, min(count, len(sums))):
        original, node.op = node.op, ast.Sub() if isinstance(node.op, ast.Add) else ast.Add()
        yield node.lineno, ast.unparse(tree)
        node.op = original


def passes(folder):
    try:
        return not subprocess.run(PYTEST, cwd=folder, capture_output=True, timeout=300).returncode
    except subprocess.TimeoutExpired:  # a search that never ends
        return False


def main(count):
    survivors = 0
    with tempfile.TemporaryDirectory() as scratch:
        for name in "tradeoff", "tests":
            shutil.copytree(ROOT / name, Path(scratch, name), ignore=lambda *_: ["__pycache__"])
        shutil.copy(ROOT / "pyproject.toml", scratch)
        if not passes(scratch):
            sys.exit("The tests fail with no sign flipped.")
        for path in sorted(Path(scratch, "tradeoff").glob("*.py")):
            source = path.read_text(encoding="utf-8")
            for line, mutant in mutants(source, 0 if path.stem in NOT_FORMULAS else count):
                path.write_text(mutant, encoding="utf-8")
                survivors += (survived := passes(scratch))
                print(f"{path.name}:{line} {'SURVIVED' if survived else 'caught'}", flush=True)
            path.write_text(source, encoding="utf-8")
    return int(bool(survivors))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 2))
