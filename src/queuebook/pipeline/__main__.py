"""`python -m queuebook.pipeline JOB STUDY [EXHIBIT...]` runs one job outside Snakemake."""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
job, study, *only = sys.argv[1:]
if job == "compute":
    from queuebook.pipeline.compute import compute

    compute(study, {}, only)
elif job == "draw":
    from queuebook.pipeline.draw import draw

    draw(study, only)
elif job == "judge":
    from queuebook.pipeline.judge import judge

    print("\n".join(judge(study)[:20]))
elif job == "accept":
    from queuebook.pipeline.accept import accept

    print(len(accept(study)), "differences accepted")
