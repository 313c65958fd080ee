"""Ozaki and Takagi: the mixed loss-delay M/M/m/K system."""
