"""`python -m queuebook.pipeline JOB ARGUMENT...` runs one job of the workflow.

Each job imports only what it needs, since start-up is a large part of its cost.
"""

import gc
import json
import os
import sys
from pathlib import Path

from queuebook.errors import ModelError


def run(job: str, *arguments: str) -> int:
    """Run a job and return its exit status."""
    match job, *arguments:
        case "compute", study, "--changes", changes:
            from queuebook.pipeline.compute import compute

            compute(study, json.loads(changes))
        case "compute", study, *only:
            from queuebook.pipeline.compute import compute

            compute(study, {}, only)
        case "draw", study, *only:
            from queuebook.pipeline.draw import draw

            draw(study, only)
        case "judge", study:
            from queuebook.pipeline.judge import judge

            print(*judge(study), sep="\n")
        case "accept", study:
            from queuebook.pipeline.accept import accept

            print(len(accept(study)), "differences accepted")
        case "simulate", study:
            from queuebook.pipeline.simulate import simulate_study

            simulate_study(study)
        case "notebook", study:
            from queuebook.pipeline.notebook import execute_notebook

            execute_notebook(study)
        case ("collect",):
            from queuebook.pipeline.outcome import collect

            collect()
        case "check", marker:
            from queuebook.pipeline.outcome import check

            return check(Path(marker))
        case ("report",):
            from queuebook.report.site import write_report

            write_report()
        case "shard" | "merge", source, output, *parts:
            from queuebook.pipeline.plan import SweepJob
            from queuebook.pipeline.sweeps import merge_shards, run_shard

            contents = SweepJob.from_dict(json.loads(source)).contents()
            if job == "shard":
                run_shard(contents, int(parts[0]), int(parts[1]), Path(output))
            else:
                merge_shards(contents, [Path(part) for part in parts], Path(output))
        case _:
            raise ModelError(job, "is not a job, or has the wrong arguments")
    return 0


if __name__ == "__main__":
    # Jobs run side by side, and the last bits of a product depend on the number of threads.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    # A job's objects are mostly its imports, in which the collector finds nothing to free.
    gc.set_threshold(100_000)
    try:
        sys.exit(run(*sys.argv[1:]))
    except ModelError as error:
        sys.exit(f"error: {error}")
    finally:
        gc.freeze()  # Spares a last collection on the way out.
