# From the checksums of the last run and of this one, names what was compiled from a source that has changed or gone.
# The theorems rest on every source, so Results.vo goes with each.

{ seen[$0]++; source[$0] = $3 }

END { for (line in seen) if (seen[line] == 1) print source[line] "o Results.vo" }
