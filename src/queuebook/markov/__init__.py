"""Solvers for Markov chains. The names exported here are public; see docs/markov.md."""
