"""Hautphenne, Leibnitz and Remiche: extinction of a file in a peer-to-peer swarm."""
