"""The engines: each takes a functional program and gives its own, unchecked answer."""
