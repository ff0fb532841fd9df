"""Writing optima as a Coq project. `project/` holds the files that every project gets. Nothing here runs Coq."""
