"""From a sheet made for people to a register's rows: cells, blocks, columns, then entries."""
