"""Sakuma and Miyazawa: the finite fluid buffer with feedback and downward jumps."""
