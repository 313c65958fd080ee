"""Xu and Tian: the M/M/1 queue with a working vacation and setup times."""
