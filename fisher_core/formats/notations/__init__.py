"""Each way of writing a table down, turned into plain rows of cells."""
