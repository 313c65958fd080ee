"""Takagi and Tarabia: the busy period of the M/M/1/K queue."""
