"""The figures of the calculation report, written as SVG."""
