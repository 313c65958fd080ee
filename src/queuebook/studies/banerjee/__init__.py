"""Banerjee: the finite MAP/G/1 queue whose service depends on the queue length."""
