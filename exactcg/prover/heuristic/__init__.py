"""The best code that a bounded amount of work can find, where no sweep would finish."""
