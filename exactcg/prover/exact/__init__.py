"""Making a proposal exact: its LP, its value, its certificate, and the second opinion on it."""
