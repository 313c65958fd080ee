"""`snakemake --lint`, failing on any warning but the one waived here."""

import json
import subprocess
import sys

# Every rule runs in the one pinned environment that holds Snakemake itself (requirements.txt,
# environment.yml). An environment for each rule would only repeat it, and would need conda.
WAIVED = "Specify a conda environment or container for each rule."

run = subprocess.run(
    [sys.executable, "-m", "snakemake", "--lint", "json"], capture_output=True, text=True
)
if "{" not in run.stdout:
    sys.exit(run.stderr)
found = json.loads(run.stdout[run.stdout.index("{") :])
warnings = [
    f"{item['for']}: {lint['title']}"
    for item in found["rules"] + found["snakefiles"]
    for lint in item["lints"]
    if lint["title"] != WAIVED
]
print(*warnings or ["snakemake --lint: clean"], sep="\n")
sys.exit(bool(warnings))
