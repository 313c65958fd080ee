# Snakemake applies this profile by itself, and looks for it only here.
cores: all
keep-going: true # A failed check still gets its report.
rerun-incomplete: true
scheduler: greedy
show-failed-logs: true
