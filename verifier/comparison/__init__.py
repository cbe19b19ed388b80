"""Run several engines on several programs, judge their answers, and show who wins."""
