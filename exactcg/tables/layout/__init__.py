"""From a grid of text to claims: its shape, its headers, its columns, its dimension and its rows."""
