"""One package a source. docs/how-to/add-a-study.md describes the pattern."""
