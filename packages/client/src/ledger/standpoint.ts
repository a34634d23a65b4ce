import { type WriterId, writerOf } from "./changeset.js";

/** Whose an edit is, and which of other writers' changesets its row showed. */
export interface Standpoint {
  readonly writer: WriterId;
  readonly builtOn?: readonly string[] | undefined;
}

/** An edit stands on all that its own writer has done before it, and on what its row showed of anyone else's. */
export function standsOn(
  { writer, builtOn }: Standpoint,
  earlier: { slot?: string | undefined; writer?: WriterId | undefined },
): boolean {
  return writerOf(earlier) === writer || (earlier.slot !== undefined && !!builtOn?.includes(earlier.slot));
}
