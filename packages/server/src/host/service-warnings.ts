import { unmergedFields } from "../define/merge-attribute.js";
import type { ServiceModel } from "../define/model.js";
import type { Warning } from "../store/warnings.js";

/** The weaknesses that a service has on any database. */
export function serviceWarnings({ sets }: ServiceModel): Warning[] {
  return [...sets.values()]
    .flatMap(({ entity }) => unmergedFields(entity.fields.values()).map((name) => `${entity.entityName}.${name}`))
    .map((subject) => ({
      kind: "converted sum",
      subject,
      message: `${subject} is a sum whose schema converts what users enter, so a client cannot add that to the stored amount, and takes two edits for an overlap. Convert the amount in the client, or merge it in the set's onConflict.`,
    }));
}
