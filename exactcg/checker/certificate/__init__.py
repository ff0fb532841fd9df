"""The certificate file: its lines, kinds and limits. There is no mathematics here."""
