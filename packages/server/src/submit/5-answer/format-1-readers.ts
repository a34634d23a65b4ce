import type { Answer, PackedRows } from "#protocol";

// During an upgrade, a server of table format 1 can be asked for a receipt that this one wrote. It knows nothing of lean
// answers: it takes a set's first layout for that of all its rows, and passes them on as whole ones. So a lean receipt is
// stored in a form which that server takes for a pruned one, whose rows every client knows how to fill in.

export function disguisedAsPruned(lean: Answer): Answer {
  return { ...lean, saved: withCommonFieldsFirst(lean.saved), pruned: true };
}

/** Where a set has several layouts, puts before them one that no row uses, with the fields that they all have. */
function withCommonFieldsFirst(packed: PackedRows): PackedRows {
  const present = packed.layouts.filter(({ gone }) => !gone);
  const common = [...new Set(present.map(({ set }) => set))].flatMap((set) => {
    const [first, ...others] = present.filter((layout) => layout.set === set);
    if (!first || others.length === 0) return [];
    const fields = first.fields.filter((field) => others.every((other) => other.fields.includes(field)));
    return [{ set, fields, dates: [], part: true }];
  });
  if (common.length === 0) return packed;
  return {
    layouts: [...common, ...packed.layouts],
    rows: packed.rows.map(([layout, ...cells]) => [(layout as number) + common.length, ...cells]),
  };
}
