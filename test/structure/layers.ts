// Each package's folders, lowest layer first. A file may import from its own folder and from earlier layers, so folders
// of one layer may not import each other. "." stands for the files that lie directly in the package's folder.

export const LAYERS = {
  "server/src": [
    ["drizzle"],
    ["define"],
    ["store", "telemetry"],
    ["dialects", "drivers", "call"],
    ["load", "invoke"],
    ["aggregate"],
    ["submit", "feed"],
    ["procedures"],
    ["http"],
    ["host"],
    ["."],
  ],
  "server/src/dialects": [["sqlite", "postgres"]],
  "server/src/submit": [
    ["changeset"],
    ["soft-delete", "merges", "revisions"],
    ["schemas"],
    ["compositions", "twins"],
    ["links"],
    ["1-parse"],
    ["2-admit"],
    ["3-compare"],
    ["4-write"],
    ["invariants"],
    ["5-answer"],
    ["receipts"],
    ["."],
  ],
  "client/src": [
    ["model"],
    ["cache", "ledger", "net", "storage"],
    ["bases", "revisions"],
    ["compositions", "merges"],
    ["state"],
    ["edit"],
    ["queue", "documents", "links"],
    ["answer"],
    ["link"],
    ["send"],
    ["sync"],
    ["observers", "fields"],
    ["."],
    ["editors"],
    ["repair"],
    ["devtools"],
    ["react"],
  ],
  "codegen/src": [["render"], ["scaffold"], ["."]],
};

/** Only the entry points join a dialect and a driver. The rest of the server sees a `Store`. */
export const ONLY_FROM_THE_TOP = ["dialects", "drivers"];
