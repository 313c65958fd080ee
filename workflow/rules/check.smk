rule judge:
    input:
        lambda wildcards: plan.data(wildcards.study),
        lambda wildcards: plan.reference(wildcards.study),
        lambda wildcards: plan.code(wildcards.study, "judge", "check"),
    output:
        "results/{study}/verdicts.csv",
        "results/{study}/claims.csv",
        "results/{study}/status.json",
    log:
        "results/logs/{study}/judge.log",
    shell:
        job("judge {wildcards.study:q}")


rule simulate:
    input:
        str(CONFIG / "simulation.yaml"),
        lambda wildcards: plan.model_code(wildcards.study, "simulate", "models", "simulation"),
    output:
        "results/{study}/simulation.parquet",
    log:
        "results/logs/{study}/simulate.log",
    shell:
        job("simulate {wildcards.study:q}")


rule collect:
    input:
        expand(rules.judge.output, study=STUDIES),
    output:
        "results/verdicts.csv",
        "results/claims.csv",
    log:
        "results/logs/collect.log",
    localrule: True
    shell:
        job("collect")


rule compare:
    input:
        rules.collect.output,
        expand(rules.judge.output, study=STUDIES),
        expand(rules.simulate.output, study=STUDIES),
    output:
        "results/check.txt",
    log:
        "results/logs/check.log",
    localrule: True
    shell:
        job("check {output:q}")


# A target lists every file on its way, since Snakemake remakes a deleted one only if asked for it.
rule check:
    input:
        [plan.data(study) for study in STUDIES],
        rules.compare.input,
        rules.compare.output,


rule report:
    input:
        rules.compare.input,
        [plan.rendered(study) for study in STUDIES],
        expand(rules.notebook.output, study=STUDIES),
        plan.report_sources(),
    output:
        "results/report/index.html",
        expand("results/report/{study}.html", study=STUDIES),
    log:
        "results/logs/report.log",
    shell:
        job("report")
