"""The checks that depend on tendons."""
