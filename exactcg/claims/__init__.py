"""Claims tables: reading them, and deciding each cell."""
