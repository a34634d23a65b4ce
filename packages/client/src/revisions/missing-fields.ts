import { type IfmatchError, type LoadReply, own, type PackedRows, withIssues } from "#protocol";
import { REVISION } from "../ledger/origins.js";
import type { SetModel, Sets } from "../model/sets.js";

const MISSING = "The server no longer sends this field. Reload or update the application.";

/** Notices the fields that this client has, and that the rows of a load or a pull lack. */
export class MissingFields {
  /** Names them all. It is the same object until they are other ones. */
  error: IfmatchError | null = null;
  readonly #bySet = new Map<string, readonly string[]>();

  constructor(private readonly sets: Sets) {}

  /** Throws if the rows lack their key, since they could not be told apart. */
  look({ rows, included }: Partial<LoadReply>, isOutdated: boolean): void {
    let lacksKey = false;
    for (const layout of [rows, included].flatMap((packed) => packed?.layouts ?? [])) {
      const set = this.sets.get(layout.set);
      if (!set) continue;
      const lostKey = set.key.filter((field) => !layout.fields.includes(field));
      lacksKey ||= lostKey.length > 0;
      if (lacksKey || !layout.gone)
        this.#bySet.set(set.name, layout.gone ? lostKey : missingIn(set, layout, isOutdated));
    }
    const issues = [...this.#bySet].flatMap(([set, fields]) =>
      fields.map((field) => ({ change: null, set, field, message: MISSING })),
    );
    const error = issues.length > 0 ? withIssues("PRECONDITION_FAILED", issues, "OUTDATED") : null;
    if (error?.message !== this.error?.message) this.error = error;
    if (lacksKey) throw error;
  }
}

/**
 * A field that may be left out, with none in its place, is what a host from before a compatible change lacks. Only a
 * newer revision shows that it was dropped.
 */
function missingIn(
  { roles, description }: SetModel,
  layout: PackedRows["layouts"][number],
  isOutdated: boolean,
): string[] {
  const { fields, key } = description;
  const missing = roles.inEveryRow.filter((field) => !layout.fields.includes(field));
  const hasOthers = layout.fields.some((field) => field !== REVISION && !own(fields, field));
  const mayBeNew = (field: string): boolean => !fields[field]?.required && !key.includes(field);
  return !isOutdated && !hasOthers && missing.every(mayBeNew) ? [] : missing;
}
