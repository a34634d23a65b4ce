import { FIRST_REVISION, type Operation, type Row } from "#protocol";
import { checkOptions, definitionError } from "./names.js";

/** The rows of an earlier revision, by set, where a service has not said what they were. */
// biome-ignore lint/suspicious/noExplicitAny: no schema describes a revision that is gone, and `price * 100` must compile
export type UntypedRows<SetName extends PropertyKey> = Record<SetName, Record<string, any>>;

interface Upgrading<SetName> {
  /** The revision that the edit is of, once any earlier `upgrade` has run. */
  readonly from: number;
  /** The set of the edited row. */
  readonly set: SetName;
  /** Refuses the edit, with this message and `error.reason` `"OUTDATED"`. Its client keeps it. */
  reject(message: string): never;
}

/** What `upgrade` gets. Testing `set` narrows `values`. */
export type UpgradeEvent<Old> = {
  [SetName in keyof Old]: Upgrading<SetName> & {
    /** What the edit does to its row. */
    readonly op: Operation;
    /** False for the values that the edit sets. True for its key and originals, or a whole row that it was made on. */
    readonly isOriginal: boolean;
    /** Any field may be missing. A foreign key to a new row holds a placeholder: pass that on as it is. */
    readonly values: Readonly<Partial<Old[SetName]>>;
  };
}[keyof Old];

/** An action that is queued on a row. */
interface Action {
  /** What the service calls it. */
  readonly name: string;
  /** Its input, which no schema has parsed yet. */
  readonly input: unknown;
}

interface NoPromise {
  /** An `upgrade` cannot be async. */
  readonly then?: never;
}

/** How the edits of earlier revisions are read in this one. Both functions must be synchronous and pure. */
export interface RevisionOptions<Old = UntypedRows<string>> {
  /** Gives the whole replacement of an edit's values, and again of its originals. Without it, older edits are refused. */
  readonly upgrade?: (event: UpgradeEvent<Old>) => Row & NoPromise;
  /** Gives an older action's name and input in this revision. Default: the same ones. */
  readonly upgradeAction?: (event: Upgrading<keyof Old> & Action) => Action;
}

export interface Revision extends RevisionOptions {
  readonly number: number;
}

export const latestOf = (revisions: readonly Revision[]): number => revisions.at(-1)?.number ?? FIRST_REVISION;

export function nextRevision(earlier: readonly Revision[], number: number, options: RevisionOptions): Revision {
  const latest = latestOf(earlier);
  if (!Number.isSafeInteger(number) || number <= latest)
    throw definitionError(`This service is at revision ${latest}, so its next must be a whole number above that.`);
  checkOptions(`Revision ${number}`, options, ["upgrade", "upgradeAction"]);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && typeof value !== "function")
      throw definitionError(`The ${name} of revision ${number} must be a function.`);
  }
  return { ...options, number };
}
