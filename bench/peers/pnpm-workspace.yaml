# A workspace of its own keeps these packages out of the repository's default install.
onlyBuiltDependencies:
  - better-sqlite3

# Every contender runs on the same SQLite.
overrides:
  better-sqlite3: 12.11.1
