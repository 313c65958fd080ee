"""The static report, and the pages of the docs that are generated."""
