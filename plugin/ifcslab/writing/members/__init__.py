"""Columns, walls, footings and the other members in each output, whatever their kind."""
