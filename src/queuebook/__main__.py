"""`python -m queuebook` is the `queuebook` command."""

from queuebook.cli import main

main()
