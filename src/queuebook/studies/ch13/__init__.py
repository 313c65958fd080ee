"""Jin, Yue and Tian: ARQ schemes with heavy-tailed batches and link setup."""
