rule sweeps:
    input:
        expand("results/sweeps/{sweep}.parquet", sweep=plan.sweeps),


rule sweep_shard:
    input:
        lambda wildcards: plan.sweep_sources(wildcards.sweep),
    output:
        "results/sweeps/{sweep}/shard-{shard}-of-{shards}.parquet",
    log:
        "results/logs/sweeps/{sweep}/shard-{shard}-of-{shards}.log",
    threads: 1
    resources:
        mem_mb=lambda wildcards: plan.sweeps[wildcards.sweep].mem_mb,
        runtime=lambda wildcards: plan.sweeps[wildcards.sweep].runtime,
    params:
        source=lambda wildcards: plan.sweeps[wildcards.sweep].source,
    shell:
        job("shard {params.source:q} {output:q} {wildcards.shard} {wildcards.shards}")


rule sweep_merge:
    input:
        lambda wildcards: plan.shards(wildcards.sweep),
    output:
        table="results/sweeps/{sweep}.parquet",
        plot="results/sweeps/{sweep}.png",
    log:
        "results/logs/sweeps/{sweep}/merge.log",
    localrule: True
    params:
        source=lambda wildcards: plan.sweeps[wildcards.sweep].source,
    shell:
        job("merge {params.source:q} {output.table:q} {input:q}")
