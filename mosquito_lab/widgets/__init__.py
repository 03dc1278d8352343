"""Generic interface parts that know nothing about mosquitoes."""
