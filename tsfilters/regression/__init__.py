"""Band-spectrum regression."""
