"""Toyozumi: on-demand streaming with multicasts and unicasts."""
