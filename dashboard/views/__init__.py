"""One file for each screen. A screen lays out panels and holds little else."""
