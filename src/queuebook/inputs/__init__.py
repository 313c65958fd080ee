"""Distributions and arrival processes."""
