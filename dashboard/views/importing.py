"""The Import screen."""

from dashboard.panels import blocks


def show() -> None:
    blocks.title("Import a schedule", "")
