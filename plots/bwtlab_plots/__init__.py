"""Figures from the results.json files of bwtlab."""
