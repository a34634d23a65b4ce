import { type Access, type AccessLevel, own } from "#protocol";
import type { SetModel } from "../model/sets.js";

export const restrictedFields = ({ roles, description }: SetModel): string[] =>
  roles.optional.filter((field) => description.fields[field]?.restricted);

/**
 * A field is open unless the server has said otherwise. It may have stopped restricting it since this client was
 * generated. And before its first reply, a row can have the field only from a page that it has rendered.
 */
export const levelOf = (access: Access | undefined, set: SetModel, field: string): AccessLevel =>
  own(own(access, set.name), field) ?? "write";

export const hiddenFields = (access: Access | undefined, set: SetModel): string[] =>
  restrictedFields(set).filter((field) => levelOf(access, set, field) === "none");

const RANKS: readonly AccessLevel[] = ["none", "read", "write"];

/** `known`, with each level lowered to that of `other`. */
export function lesser(known: Access | undefined, other: Access): Access {
  const result: Record<string, Record<string, AccessLevel>> = {};
  for (const [set, levels] of [known ?? {}, other].flatMap((each) => Object.entries(each))) {
    const lowest = { ...result[set] };
    for (const [field, level] of Object.entries(levels))
      if (RANKS.indexOf(level) <= RANKS.indexOf(lowest[field] ?? "write")) lowest[field] = level;
    result[set] = lowest;
  }
  return result;
}
