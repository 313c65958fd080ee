"""The jobs of the workflow. Private: users reach them through Snakemake's targets."""
