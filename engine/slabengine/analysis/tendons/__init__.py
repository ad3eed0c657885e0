"""Tendons: their profiles, their forces after losses, and their load on the plate."""
