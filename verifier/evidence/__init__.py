"""The checks that turn a claim into a verdict, and the forms in which users get the evidence."""
