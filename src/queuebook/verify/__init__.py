"""Comparing computed results with the print and with the accepted results."""
