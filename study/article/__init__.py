"""The replication report: `facts.py` has its numbers, and `article.typ` its text."""
