"""Hirayama: mean waits in Markovian polling systems, and the cost of computing them."""
