"""Benchmarks, each one command that needs nothing outside the repository."""
