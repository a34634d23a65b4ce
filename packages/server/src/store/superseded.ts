import type { SetModel } from "../define/model.js";
import { literal } from "../drizzle/fragments.js";
import { type Installed, installedName, type Meta, putMetaText } from "./installation.js";
import { revisionOf, withAncestors } from "./notes.js";
import { unavailable } from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";

// When a new revision accounts for a migration, versions stay as they are. A host of an earlier revision would then take an
// old edit as it is, and find no conflict. So the set is marked, and such a host saves to it no more.

/** Begins the name of such a mark in `_ifmatch_meta`. The installation, the set and the revision follow. */
export const SINCE = "since:";

const prefixOf = (model: Installed, { set }: TablePlan): string => `${SINCE}${installedName(model)}:${set.name}:`;

export const markRevised = (model: Installed, plan: TablePlan): string =>
  putMetaText(prefixOf(model, plan) + revisionOf(model), "");

/** The sets that a later revision has migrated, each with the rest of its composition. */
export class Superseded {
  /** The name of each one's mark. */
  #marks = new Map<SetModel, string>();

  constructor(
    private readonly model: Installed,
    private readonly plans: Plans,
    meta: Meta,
  ) {
    this.read(meta);
  }

  read(meta: Meta): void {
    const all = [...this.plans.values()];
    const names = [...meta.keys()].filter((name) => name.startsWith(SINCE));
    this.#marks = new Map();
    for (const plan of all) {
      const prefix = prefixOf(this.model, plan);
      const isLater = (name: string): boolean => Number(name.slice(prefix.length)) > revisionOf(this.model);
      const mark = names.find((name) => name.startsWith(prefix) && isLater(name));
      if (!mark) continue;
      const [root] = withAncestors(plan);
      for (const each of all) if (withAncestors(each)[0] === root) this.#marks.set(each.set, mark);
    }
  }

  /** Retryable, since the next request may reach a newer host. */
  check(set: SetModel): void {
    const mark = this.#marks.get(set);
    if (!mark) return;
    const remedy = `If that migration has been undone, run "delete from _ifmatch_meta where name = ${literal(mark)}", and start the host again.`;
    throw unavailable(
      `A later revision of ${this.model.name} has migrated ${set.name}, so this server saves to it no more.`,
      new Error(remedy),
    );
  }
}
