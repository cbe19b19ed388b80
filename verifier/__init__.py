"""Engines, evidence, the portfolio and comparison."""
