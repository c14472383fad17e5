"""From users' files to completed stations.

`read` opens each file (`files`) and hands it to the reader of its format (`formats`), or else finds its `layout` and
reads it as a table (`tabular`); a DataFrame is read as its CSV (`frames`). What each weather service means by its
headings is data, in layout/dialects.toml. `harmonise` gives the readings positions, UTC and fixed units. `load` passes
those tables through `quality` control into normals and series, and `completion` estimates the radiation that they lack.
"""
