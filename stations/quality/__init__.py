"""From tables to checked normals and series.

Rows get their station (`identity`) and are gathered by time step. The `checks` set values aside and record `findings`,
which the user may overrule. `aggregate` sums what is left into normals.
"""
