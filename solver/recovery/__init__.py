"""Repairing a plan: layers, the ladder and the strategies."""
