"""From a claim and proved codes to a verdict: `checks` has one module for each kind of cell."""
