"""The paper's claims, and our verdicts on them."""
