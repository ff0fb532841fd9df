"""The untrusted part: it proposes codes and witnesses, and hands them to the checker."""
