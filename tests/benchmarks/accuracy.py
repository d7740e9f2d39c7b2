"""The worst relative error of each formula against 30-digit arithmetic.

Run as ``python -m tests.benchmarks.accuracy [DRAWS]``.
"""

import sys

from tests.sweeps import SWEEPS, worst_error

LIMIT = 1e-9


def main(draws):
    print("| Formulas | Designs | Worst relative error | Its seed |\n|---|---|---|---|")
    failed = False
    for sweep in SWEEPS:
        error, seed = max((worst_error(sweep, seed), seed) for seed in range(draws))
        print(f"| {sweep.__name__} | {draws} | {error:.1e} | {seed} |", flush=True)
        failed |= error > LIMIT
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 200))
