"""The bars of beams, laid out to be drawn, scheduled and written."""
