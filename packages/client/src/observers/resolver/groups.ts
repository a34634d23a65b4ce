import type { ConflictChild } from "../../edit/conflict.js";
import type { ResolverChild } from "./resolver-observer.js";

/** Each is also the name of the words that head it. They are in the order in which they are shown. */
const GROUPS = ["bothChildren", "myChildren", "theirChildren", "unseenChildren"] as const;

export interface ChildGroup {
  readonly name: (typeof GROUPS)[number];
  readonly children: readonly ResolverChild[];
}

function groupOf({ mine, theirs }: ConflictChild): ChildGroup["name"] {
  if (mine) return theirs ? "bothChildren" : "myChildren";
  return theirs === "unseen" ? "unseenChildren" : "theirChildren";
}

/** A document's children, by who changed them. No group is empty. */
export function groupChildren(all: readonly ResolverChild[]): ChildGroup[] {
  const groups = GROUPS.map((name) => ({ name, children: all.filter(({ child }) => groupOf(child) === name) }));
  return groups.filter(({ children }) => children.length > 0);
}
