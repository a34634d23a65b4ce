packages:
  - packages/*
  - examples/*
  - test/react/react-18
  - test/postgres/tracing
  - test/telemetry

# Lets `pnpm <script>` work in a fresh clone: it installs and builds first.
verifyDepsBeforeRun: install

onlyBuiltDependencies:
  - better-sqlite3
  - bun
  - esbuild
