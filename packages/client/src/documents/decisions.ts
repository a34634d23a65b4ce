import { quoted, type Row, rowId } from "#protocol";
import type { ChildChoice, ResolutionOrRestore } from "../edit/conflict.js";
import { readValues } from "../edit/values.js";
import { misuse } from "../model/misuse.js";
import { nameOf } from "../model/rows.js";
import { canRestoreRow, compareRow, isContested } from "./compare-rows.js";
import type { Decision } from "./resolve-document.js";
import { flatten, type Node } from "./tree.js";

/** Reads what was passed to `resolve`. Throws if it names no child of the document, or leaves a merge in doubt. */
export function readDecisions(
  root: Node,
  resolution: ResolutionOrRestore,
  values: Row,
  choices: readonly ChildChoice[],
): Map<Node, Decision> {
  const decisions = new Map<Node, Decision>();
  const merges = resolution === "Merge" || resolution === "Restore";
  if (!merges || !root.store) return decisions;
  const nodes = new Map(flatten(root).map((node) => [nameOf(node.set.name, node.id), node]));
  const sets = new Map([...nodes.values()].map(({ set }) => [set.name, set]));
  const read = (node: Node, given: Row): Row =>
    readValues(
      node.set,
      node.set.roles.updatable,
      given,
      node.store ?? undefined,
      compareRow(node).current ?? undefined,
    );

  decisions.set(root, { values: read(root, values) });
  for (const { set: name, key = {}, values: given = {}, keep } of choices) {
    const node = nodes.get(nameOf(name, rowId(sets.get(name)?.key ?? [], key)));
    if (!node?.parent) throw misuse(`This conflict has no child ${Object.values(key).join(", ")} in ${quoted(name)}.`);
    if (keep !== undefined && keep !== "mine" && keep !== "theirs") throw misuse('keep must be "mine" or "theirs".');
    decisions.set(node, { values: read(node, given), keep });
  }
  for (const node of nodes.values()) checkDecided(node, decisions.get(node), resolution);
  return decisions;
}

function checkDecided(node: Node, decision: Decision | undefined, resolution: ResolutionOrRestore): void {
  const { set, parent, original, store } = node;
  const subject = (): string => `${set.name} ${set.key.map((field) => (store ?? original)?.[field]).join(", ")}`;
  const isRestored = resolution === "Restore" && canRestoreRow(node);
  if (parent && isContested(node) && !decision?.keep && !isRestored) {
    throw misuse(
      `One side removed ${subject()}, and the other changed it. Say whose change stands: resolve("Merge", {}, [{ set, key, keep: "mine" }]).`,
    );
  }
  const missing = compareRow(node).overlap.filter((field) => !(field in (decision?.values ?? {})));
  if (missing.length === 0) return;
  const fields = missing.join(", ");
  const given = parent ? `{}, [{ set, key, values: { ${fields} } }]` : `{ ${fields} }`;
  throw misuse(`Both sides changed ${fields} of ${subject()}. Pass the merged values: resolve("Merge", ${given}).`);
}
