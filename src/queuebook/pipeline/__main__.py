"""`python -m queuebook.pipeline JOB ARGUMENT...` runs one job of the workflow."""

import gc
import os
import sys

from queuebook.pipeline import fork_server
from queuebook.pipeline.jobs import run

# Jobs run side by side, and the last bits of a product depend on the number of threads.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"
# A job's objects are mostly its imports, in which the collector finds nothing to free.
gc.set_threshold(100_000)

match sys.argv[1:]:
    case "serve", address:
        fork_server.serve(address)
    case command:
        status = fork_server.submit(command)
        if status is None:
            status = run(*command)
        gc.freeze()  # Spares a last collection on the way out.
        sys.exit(status)
