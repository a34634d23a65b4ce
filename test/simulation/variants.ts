// Some seeds run with soft deletes, some with filtered sync, some with editors, and some with the library.

const VARIANTS = ["plain", "soft", "plain", "filtered"];
export const variantOf = (seed) => VARIANTS[seed % VARIANTS.length];

/** Two seeds in five, which meet every variant. */
export const hasEditors = (seed) => seed % 5 === 2 || seed % 5 === 4;

/** One seed in seven, which meets every variant, with and without editors. */
export const hasLibrary = (seed) => seed % 7 === 1;

/** One seed in three, of those with no library. None of them has tallies, which a restore would put out of step. */
export const hasRestores = (seed) => seed % 3 === 2 && !hasLibrary(seed);

/** The sets that delete softly, by a column `gone`: one with a natural key, one with a resolver, and a composition's root. */
export const softSetsOf = (variant) => (variant === "soft" ? ["tags", "memos", "notes"] : []);

const unlessOnlyByB = {
  where: { OR: [{ NOT: { log: { contains: "<b" } } }, { log: { contains: "<A", mode: "insensitive" } }] },
  holds: ({ log }) => !log.includes("<b") || log.includes("<a"),
};

/** By set, a filter that ordinary edits move rows in and out of, and the same test on a row of the database. */
const FILTERS = {
  notes: unlessOnlyByB,
  docs: unlessOnlyByB,
  tags: unlessOnlyByB,
  cards: { where: { noteId: { isNull: false } }, holds: (row) => row.note_id !== null },
  sheets: { where: { docId: null }, holds: (row) => row.doc_id === null },
};
export const filtersOf = (variant) => (variant === "filtered" ? FILTERS : {});
