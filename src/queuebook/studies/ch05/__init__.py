"""Lee, Park, Lee and Baek: a BMAP/G/1 production system with early setup and extra jobs."""
