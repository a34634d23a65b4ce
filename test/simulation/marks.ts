// Every edit appends a unique mark, such as <a12>, to a row's text. A mark that vanishes or doubles shows a fault.

export const SECRET = "excluded-value";

/** The fields of each set that hold marks. Only an action writes `stamps`. */
export const TEXTS = {
  notes: ["log", "stamps"],
  steps: ["log"],
  cards: ["log", "side"],
  sheets: ["log", "side"],
  tags: ["log"],
  memos: ["log"],
  folders: ["log"],
  docs: ["log"],
};
export const SETS = Object.keys(TEXTS);

/** Each set's foreign key. Steps are a composition's children. A card is let go of, and a sheet keeps its doc alive. */
export const PARENTS = {
  steps: { set: "notes", field: "noteId", column: "note_id", isRequired: true, cascades: true },
  cards: { set: "notes", field: "noteId", column: "note_id" },
  sheets: { set: "docs", field: "docId", column: "doc_id" },
  folders: { set: "folders", field: "parentId", column: "parent_id", cascades: true },
  docs: { set: "folders", field: "folderId", column: "folder_id", isRequired: true, cascades: true },
};

export const marksIn = (text) => text?.match(/<[\w.]+>/g) ?? [];
export const marksOf = (row) => (row ? marksIn(`${row.log}${row.side}${row.stamps}${row.labels}`) : []);

/** Theirs, with what mine has added to the original. */
export function merged(original, mine, theirs) {
  return (
    theirs +
    marksIn(mine)
      .filter((mark) => !original?.includes(mark) && !theirs.includes(mark))
      .join("")
  );
}
