"""Find optimum commutative group codes and prove them optimal."""
