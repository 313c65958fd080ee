"""Li, Yue and Yue: the M/E_k/1 queue with balking, two rates and a single vacation."""
