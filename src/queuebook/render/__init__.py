"""One style for every figure, schematic and table."""
