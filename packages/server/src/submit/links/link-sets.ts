import { PARENT_VERSION, sameValue } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import type { Change } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";

/** The references to the rows that a link set's rows join. None for any other set. */
export const endsOf = memoize(({ name, references }: SetModel): SetLink[] => {
  const ends = references.flatMap(({ set }) =>
    Object.values(set.description.associations ?? {}).flatMap((association) => {
      const { through } = association;
      if (through?.set !== name) return [];
      return [
        [set.name, through.by],
        [association.set, through.to],
      ];
    }),
  );
  return references.filter(({ set, from }) => ends.some((end) => sameValue(end, [set.name, from])));
});

/** Its key is made of foreign keys, as a link table's is, whether or not an association goes through it. */
export function joinsRows({ key, references }: SetModel): boolean {
  return key.length > 1 && key.every((field) => references.some(({ from }) => from.includes(field)));
}

/** A change that gives further values, runs an action or depends on its row means more than that, and is an ordinary one. */
export function isLinkOrUnlink({ set, op, values, actions, ensureUnchanged }: Change): boolean {
  if (endsOf(set).length === 0 || ensureUnchanged || actions.length > 0) return false;
  return op === "delete" || (op === "insert" && Object.keys(values).every((field) => set.key.includes(field)));
}

/** Users can write more to these link rows than the link itself, such as a position. */
export function holdsEdits({ description, roles, actions }: SetModel): boolean {
  return (description.allow.includes("update") && roles.updatable.size > 0) || Object.keys(actions).length > 0;
}

/**
 * Which of a delete's tokens an unlink names:
 *
 * | The token is                                      | It is compared                                   |
 * | ------------------------------------------------- | ------------------------------------------------ |
 * | the version of the document that has the link     | always                                           |
 * | the link row's own, and users can edit that row   | if the client has seen the row, and so gives it  |
 * | the link row's own, and they cannot               | never: there is no edit to lose                  |
 */
export function tokensOfUnlink({ set, original }: Change, tokens: readonly string[]): readonly string[] {
  return tokens.filter((field) => field === PARENT_VERSION || (field in original && holdsEdits(set)));
}
