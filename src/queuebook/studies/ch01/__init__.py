"""Miyazawa: decay rates of a two-sided walk, and of the generalised shortest queue."""
