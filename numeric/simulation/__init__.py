"""A seeded simulation of the actual shelf. It shares no formula with the rest of the project."""
