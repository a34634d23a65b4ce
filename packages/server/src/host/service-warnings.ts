import { hopsOf, sameValue } from "#protocol";
import { unmergedFields } from "../define/merge-attribute.js";
import { type ServiceModel, type SetModel, setNamed, withAncestors } from "../define/model.js";
import type { Warning } from "../store/warnings.js";

/** The weaknesses that a service has on any database. */
export function serviceWarnings(model: ServiceModel): Warning[] {
  const sets = [...model.sets.values()];
  const associations = sets.flatMap((set) => strayAssociations(model, set));
  return [...convertedSums(sets), ...associations, ...sets.flatMap(cascadesPastInvariant)];
}

/** Such an association joins unrelated rows, unless the two tables share their keys. */
function strayAssociations(model: ServiceModel, set: SetModel): Warning[] {
  return Object.entries(set.description.associations ?? {}).flatMap(([name, association]) => {
    let near = set;
    return hopsOf(association).flatMap((hop) => {
      const far = setNamed(model, hop.set);
      const [holder, fields, target] = hop.many ? [far, hop.to, near] : [near, hop.from, far];
      near = far;
      const keys = holder.entity.foreignKeys.filter(({ from }) => sameValue(from, fields));
      if (keys.length === 0 || keys.some(({ table }) => table === target.entity.table)) return [];
      const subject = `${set.name}.${name}`;
      const message = `The association ${subject} takes ${holder.name}.${fields.join()} to point to ${target.name}, but its foreign key points to another table. Check "by" and "to".`;
      return { kind: "stray association", subject, message };
    });
  });
}

/** An invariant judges only the documents that a changeset names. A cascade can reach others. */
function cascadesPastInvariant(set: SetModel): Warning[] {
  const [judged] = withAncestors(set).filter(({ rules }) => rules.invariant);
  if (!judged || judged === set) return [];
  const isCascade = ({ set: target, from }: SetModel["references"][number]): boolean =>
    target.description.allow.includes("delete") &&
    !target.entity.softDelete &&
    target.entity.table !== set.parent?.set.entity.table &&
    set.entity.foreignKeys.some((key) => key.followsDeletes && sameValue(key.from, from));
  return set.references.filter(isCascade).map(({ set: target, from }) => ({
    kind: "cascade past an invariant",
    subject: `${set.name}.${from.join()}`,
    message: `A delete in ${target.name} cascades to ${set.name}.${from.join()}, and the invariant of ${judged.name} does not judge what that leaves. If it could break the invariant, make that foreign key restrict deletes.`,
  }));
}

function convertedSums(sets: readonly SetModel[]): Warning[] {
  return sets
    .flatMap(({ entity }) => unmergedFields(entity.fields.values()).map((name) => `${entity.entityName}.${name}`))
    .map((subject) => ({
      kind: "converted sum",
      subject,
      message: `${subject} is a sum whose schema converts what users enter, so a client cannot add that to the stored amount, and takes two edits for an overlap. Convert the amount in the client, or merge it in the set's onConflict.`,
    }));
}
