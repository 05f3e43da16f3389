"""Reports: their JSON, their tables and pictures, and their verification. No statement is named here."""
