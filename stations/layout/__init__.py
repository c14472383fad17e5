"""From a sheet of cells to its tables, their columns, and what each column holds."""
