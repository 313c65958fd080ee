# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% tags=["parameters"]
study = "ch10"
title = "Mixed loss-delay system"
models = ["loss-delay"]
figures = ["fig-10.3"]

# %%
from pathlib import Path

import pandas as pd
import yaml
from IPython.display import Markdown, display

import queuebook

display(Markdown(f"# {study}: {title}"))

# %% [markdown]
# ## The exhibits and their data
#
# Each frame is the cached parquet file that the figure or table was made from.

# %%
data = {file.stem: pd.read_parquet(file) for file in sorted(Path("data").glob("*.parquet"))}
for exhibit, frame in data.items():
    picture = f"![{exhibit}]({exhibit}.png)" if exhibit in figures else ""
    display(Markdown(f"### {exhibit}\n\n{picture}"), frame.head(6))

# %% [markdown]
# ## Solve it again
#
# These are the parameters of the example file. `queuebook models ID` explains them.

# %%
parameters = {model: queuebook.example(model)["parameters"] for model in models}
print(yaml.safe_dump(parameters, default_flow_style=None, sort_keys=False))

# %% [markdown]
# Put new values in `changes`, as `{"model id": {"parameter": value}}`, and run the cell.

# %%
changes = {}

for model in models:
    given = parameters[model] | changes.get(model, {})
    result = queuebook.solve({"model": model, "parameters": given})
    display(pd.Series(result.to_dict()["measures"], name=model).to_frame())
