# A workspace of its own keeps these packages out of the repository's default install.

# Every contender runs on the same SQLite: the one that the repository has compiled already.
overrides:
  better-sqlite3: link:../../node_modules/better-sqlite3
