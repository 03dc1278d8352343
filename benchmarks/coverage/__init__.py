"""How often the fits' 95% intervals hold the truth, under their own assumptions and in the field."""
