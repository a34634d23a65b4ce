// Each package's folders, from the bottom up. A file may import from its own folder and from the rows above its own in
// this list, which are the layers below it. Folders in one row may not import each other. "." is the files that lie
// directly in the folder.

export const LAYERS = {
  "server/src": [
    ["drizzle"],
    ["define"],
    ["store"],
    ["dialects", "drivers", "call"],
    ["load", "invoke"],
    ["submit", "feed"],
    ["procedures"],
    ["http"],
    ["host"],
    ["."],
  ],
  "server/src/dialects": [["sqlite", "postgres"]],
  "server/src/submit": [["1-parse"], ["2-admit"], ["3-compare"], ["4-write"], ["5-answer"], ["."]],
  "codegen/src": [["render"], ["scaffold"], ["."]],
};

/** Only the entry points join a dialect and a driver. The rest of the server sees a `Store`. */
export const ONLY_FROM_THE_TOP = ["dialects", "drivers"];
