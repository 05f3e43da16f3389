"""Arguments, exceptions, limits, the clock, text, files and the console. There is no mathematics here."""
