"""Steel I girders: their section, and how they are read, drawn, sized and remedied."""
