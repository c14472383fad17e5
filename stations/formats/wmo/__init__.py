"""From WMO normals sheets to tables: `sheet` reads the `layout`, the `position`, then the `parameters`."""
