"""Kiriwara, Masuyama, Kasahara and Takahashi: streaming from several servers with FEC."""
