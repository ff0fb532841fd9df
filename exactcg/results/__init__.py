"""What a caller gets: plain data in `result` and `layered`, with its JSON, formulas and notebook view apart."""
