"""A check's formula: parsed, worked out with its values, and laid out as mathematics."""
