"""Yue and Yue: the M/M/c/N queue with balking, reneging and synchronous vacations."""
