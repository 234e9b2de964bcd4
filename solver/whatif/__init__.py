"""Questions that take many recoveries to answer, and the batches that solve them side by side."""
