"""The four studies of the What-if screen, and what they share."""
