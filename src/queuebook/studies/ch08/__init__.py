"""Chang and Lu: a two-station make-to-stock and make-to-order line."""
