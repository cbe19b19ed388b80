"""Lets `crosshair check` read a program from a pipe."""
