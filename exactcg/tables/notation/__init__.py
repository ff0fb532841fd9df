"""What one piece of text says: a figure, a vector, a group, the name of a column, or a caption."""
