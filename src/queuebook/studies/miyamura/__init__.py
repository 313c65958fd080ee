"""Miyamura, Takahashi, Yoneyama and Ishii: the finite MAP/GI/1 queue from the unlimited one."""
