# A study's outputs differ in number, so its compute and draw rules are made in a loop.
for study in STUDIES:

    rule:
        name:
            study
        input:
            plan.data(study),
            plan.rendered(study),
            f"results/{study}/status.json",
            f"results/{study}/notebook.ipynb",

    rule:
        name:
            f"compute_{study}"
        input:
            plan.code(study, "compute"),
        output:
            plan.data(study),
        log:
            f"results/logs/{study}/compute.log",
        priority: 2
        params:
            study=study,
            changes=lambda wildcards, study=study: plan.changes(study),
        shell:
            job("compute {params.study:q} --changes {params.changes:q}")

    rule:
        name:
            f"draw_{study}"
        input:
            plan.data(study),
            plan.code(study, "draw"),
        output:
            plan.rendered(study),
        log:
            f"results/logs/{study}/draw.log",
        priority: 1
        params:
            study=study,
        shell:
            job("draw {params.study:q}")


rule notebook:
    input:
        str(NOTEBOOK_TEMPLATE),
        lambda wildcards: plan.data(wildcards.study),
        lambda wildcards: plan.model_code(wildcards.study, "notebook", "models"),
    output:
        "results/{study}/notebook.ipynb",
    log:
        "results/logs/{study}/notebook.log",
    shell:
        job("notebook {wildcards.study:q}")
