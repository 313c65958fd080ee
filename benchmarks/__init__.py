"""Speed and memory, as ratios within one run. docs/performance.md has the method and figures."""

import os

# Before NumPy loads, here and in every process started from here.
os.environ |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
