"""Passes from functional program to functional program."""
