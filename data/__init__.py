"""The bundled data files, which `tsfilters.datasets` loads."""
