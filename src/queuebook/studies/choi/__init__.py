"""Choi, Hwang and Han: the MAP/G/1 queue by the supplementary variable method."""
