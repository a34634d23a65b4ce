import { comparedTokens, PARENT_VERSION, type Row, type SubmitRequest } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { type Outgoing, outlineOf } from "./outgoing.js";

/** The fields whose originals a change should send. */
export function markedFields(set: SetModel, item: Outgoing, isInBatch: boolean): readonly string[] {
  const { roles, parent } = set;
  if (item.op === "insert") return parent ? [PARENT_VERSION] : [];
  // The server judges a restore by its row's values, since the delete has moved the row's version.
  if (item.change.isRestore) {
    const isNamed = (field: string): boolean => !roles.optional.includes(field) || field in item.change.values;
    return [...new Set([...roles.originals, ...roles.updatable])].filter(isNamed);
  }
  // To move a child onto its parent's new version, the server has to know which row that is.
  const toParent = isInBatch && parent ? parent.from : [];
  if (toParent.length + roles.whenChanged.length === 0) return roles.sent;
  return [...new Set([...roles.sent, ...toParent, ...comparedTokens(roles, outlineOf(item))])];
}

/**
 * For each set that is checked by value, the fields that the request's bases have. A field may have been added to the
 * service, or to the generated client, since a base was stored. The server then knows not to demand its original.
 */
export class KnownFields {
  readonly #bySet = new Map<string, readonly string[]>();

  /** Gives those of the `marked` fields that `base` has. */
  narrowTo(set: SetModel, base: Row, marked: readonly string[]): readonly string[] {
    const has = (field: string): boolean => field in base;
    const isComplete = marked.every(has);
    this.note(set, isComplete ? undefined : has);
    return isComplete ? marked : marked.filter(has);
  }

  /** The request changes a stored row of this set, and knows the fields that pass `test`. */
  note({ name, roles }: SetModel, test?: (field: string) => boolean): void {
    const isCheckedByValue = roles.tokens.length > (roles.timestamp ? 1 : 0);
    if (!isCheckedByValue) return;
    const fields = this.#bySet.get(name) ?? roles.names;
    this.#bySet.set(name, test ? fields.filter(test) : fields);
  }

  get member(): Pick<SubmitRequest, "known"> {
    return this.#bySet.size > 0 ? { known: Object.fromEntries(this.#bySet) } : {};
  }
}
