import type { Link, SetDescription } from "#protocol";
import type { SetModel } from "./sets.js";

/** One of the rows that a link row joins: its set, and the link row's fields that have its key, in the key's order. */
export interface End {
  readonly set: SetModel;
  readonly from: readonly string[];
}

/** Its rows join others: its key is made of foreign keys, or it has nothing else beside a key of its own. */
function isLinkTable({ key, fields, references = [] }: SetDescription): boolean {
  const isForeign = (name: string): boolean =>
    !fields[name]?.nullable && references.some(({ from }) => from.includes(name));
  const joining = key.length > 1 ? key : Object.keys(fields).filter((name) => !key.includes(name));
  return references.length > 1 && joining.length > 1 && joining.every(isForeign);
}

/** None unless the set is a link table. */
export function endsOf({ description }: SetModel, sets: ReadonlyMap<string, SetModel>): End[] {
  const endOf = ({ set: name, from, to }: Link): End | [] => {
    const set = sets.get(name);
    const isToKey = set?.key.every((field) => to.includes(field));
    return set && isToKey ? { set, from: set.key.map((field) => from[to.indexOf(field)] as string) } : [];
  };
  return isLinkTable(description) ? (description.references ?? []).flatMap(endOf) : [];
}
