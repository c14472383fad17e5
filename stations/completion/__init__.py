"""From checked normals (`climate`), by the monthly models (`estimators`), to `radiation` for every station."""
