"""What the sheets of a floor show. Each module yields views of a ``DrawnFloor``."""
