import { type Link, own, quoted, type WriteOperation } from "#protocol";
import { fieldsIn } from "../drizzle/tables.js";
import type { AssociationDefinition, Definition, SetDefinition } from "./definition.js";
import { type EntityModel, isAllKey } from "./entity.js";
import { checkMergesAreGuarded } from "./merge-attribute.js";
import { checkOptions, definitionError } from "./names.js";
import { optionalMark } from "./optional-fields.js";

export function checkAssociation(service: Definition, set: string, name: string, link: AssociationDefinition): void {
  const subject = `The association ${set}.${name}`;
  checkOptions(subject, link, ["one", "many", "by", "composition", "through", "to"]);
  if (!link.one === !link.many) throw definitionError(`${subject} must have either "one" or "many".`);
  const self = (service.sets[set] as SetDefinition).entity;
  const other = own(service.sets, link.one ?? link.many)?.entity;
  if (!other)
    throw definitionError(
      `${subject} names ${quoted(link.one ?? link.many)}, which is not a set. Add it to the service.`,
    );
  if (self.fields.has(name))
    throw definitionError(`${subject} has the name of a field of ${self.entityName}. Rename it.`);

  if (link.through === undefined && link.to === undefined) checkDirect(subject, set, link, self, other);
  else checkManyToMany(subject, service, link, self, other);
}

function checkDirect(
  subject: string,
  set: string,
  link: AssociationDefinition,
  self: EntityModel,
  other: EntityModel,
): void {
  const [holder, target] = link.one ? [self, other] : [other, self];
  checkForeignKey(subject, link, "by", holder, target);
  if (link.composition && link.one)
    throw definitionError(`${subject} is "one". Declare the composition on the parent, with "many".`);
  // In the SQL that finds a child's parent, the parent's table would hide the child's.
  if (
    link.composition &&
    self.name === other.name &&
    link.many !== set &&
    (!other.schema || other.schema === self.schema)
  ) {
    throw definitionError(
      `${subject} is a composition of two tables named ${quoted(self.name)}. Make it a plain association, or rename one table.`,
    );
  }
  if (link.composition && !self.timestamp) {
    throw definitionError(
      `${subject} is a composition, so ${self.entityName} needs a timestamp for its children to move. Mark one.`,
    );
  }
}

/** The fields that `option` lists are those of `holder` that point to `target`. */
function checkForeignKey(
  subject: string,
  link: AssociationDefinition,
  option: "by" | "to",
  holder: EntityModel,
  target: EntityModel,
): void {
  const [fields, isParentKey] = [link[option], link.composition];
  if (!Array.isArray(fields) || fields.length !== target.key.length) {
    const key = target.key.join(", ");
    throw definitionError(
      `${subject} needs "${option}": one field of ${holder.entityName} for each of ${target.entityName}'s key (${key}).`,
    );
  }
  for (const [at, by] of fields.entries()) {
    const field = holder.fields.get(by);
    if (!field)
      throw definitionError(`${subject}: ${holder.entityName} has no field ${quoted(by)}. Correct "${option}".`);
    if (field.options.exclude)
      throw definitionError(
        `${subject} would reveal ${holder.entityName}.${by}. Remove "exclude", or the association.`,
      );
    const mark = optionalMark(field.options);
    if (mark)
      throw definitionError(
        `${subject} needs ${holder.entityName}.${by} in every row. Remove "${mark}", or the association.`,
      );
    const keyField = target.fields.get(target.key[at] as string);
    if (field.stored.kind !== keyField?.stored.kind) {
      throw definitionError(
        `${subject}: ${holder.entityName}.${by} and ${target.entityName}.${keyField?.name} have different types. List "${option}" in the key's order, and give both columns one mode.`,
      );
    }
    if (isParentKey && field.description.readOnly === true) {
      throw definitionError(
        `${subject}: ${holder.entityName}.${by} is read-only, so a new child could not name its parent. Remove "readOnly": a child cannot change parents anyway.`,
      );
    }
  }
}

function checkManyToMany(
  subject: string,
  service: Definition,
  link: AssociationDefinition,
  self: EntityModel,
  far: EntityModel,
): void {
  const { through, by, to = [] } = link;
  if (through === undefined)
    throw definitionError(`${subject} has "to" and no "through". Name the set of the link table, or remove "to".`);
  if (link.one)
    throw definitionError(`${subject} goes through a link table, so it gives a list. Say "many" for "one".`);
  if (link.composition) {
    throw definitionError(
      `${subject} goes through a link table, so its rows are shared and cannot be a composition. To make the links part of ${self.entityName}, declare a composition of ${quoted(through)}.`,
    );
  }
  const table = own(service.sets, through)?.entity;
  if (!table)
    throw definitionError(`${subject} goes through ${quoted(through)}, which is not a set. Add it to the service.`);
  if (table === self || table === far)
    throw definitionError(`${subject} goes through one of its own ends. Name the set of the link table in "through".`);
  checkForeignKey(subject, link, "by", table, self);
  checkForeignKey(subject, link, "to", table, far);
  if (by.length === to.length && by.every((field) => to.includes(field))) {
    throw definitionError(
      `${subject} has the same fields in "by" and "to". List those that point to this row in "by", and those that point to the far row in "to".`,
    );
  }
  checkLinkKey(subject, table, [...new Set([...by, ...to])]);
}

/** A client names a link by its two ends, also one that it has not loaded. So they have to be its key. */
function checkLinkKey(subject: string, table: EntityModel, pair: readonly string[]): void {
  const { entityName, key, fields } = table;
  const isPair = (names: readonly string[]): boolean =>
    names.length === pair.length && pair.every((field) => names.includes(field));
  if (!isPair(key)) {
    const isUnique = table.uniques.some(({ parts, where }) => !where && isPair(fieldsOfIndex(table, parts)));
    const marks = pair.map((field) => `${field}: { key: true }`).join(", ");
    const first = isUnique
      ? "In its entity"
      : "Give the table a unique constraint on those columns. Then in its entity";
    throw definitionError(
      `${subject} finds a link by ${pair.join(" and ")}, but the key of ${entityName} is ${key.join(", ")}. ${first}, say fields: { ${marks} }. The table can keep its primary key.`,
    );
  }
  const readOnly = pair.find((field) => fields.get(field)?.description.readOnly === true);
  if (readOnly) {
    throw definitionError(
      `${subject}: ${entityName}.${readOnly} is read-only, so no link could name it. Remove "readOnly": a key never changes anyway.`,
    );
  }
}

const fieldsOfIndex = ({ table }: EntityModel, parts: readonly unknown[]): string[] =>
  parts.flatMap((part) => fieldsIn(table, part));

/** Each composition child's link to its parent. */
export function parentsOf(service: Definition): Map<string, Link> {
  const parents = new Map<string, Link>();
  for (const [set, { associations, entity }] of Object.entries(service.sets)) {
    for (const { many, by, composition } of Object.values(associations)) {
      if (!composition || !many) continue;
      if (parents.has(many))
        throw definitionError(`${many} is the child in two compositions. Make one a plain association.`);
      for (let above: string | undefined = set; above; above = parents.get(above)?.set) {
        if (above === many)
          throw definitionError(`${many} would be its own parent in a composition. Make that a plain association.`);
      }
      parents.set(many, { set, from: by, to: entity.key });
    }
  }
  return parents;
}

/** Refuses operations that could never succeed, or that would lose updates. */
export function checkWritable(
  { entity, rules }: SetDefinition,
  allow: readonly WriteOperation[],
  isChild: boolean,
): void {
  const fields = [...entity.fields.values()];
  const hasToken =
    isChild ||
    isAllKey(entity) ||
    fields.some(({ description }) => description.timestamp || description.concurrencyCheck);
  if (!hasToken && !entity.lastWriteWins && allow.some((op) => op !== "insert")) {
    throw definitionError(
      `${entity.entityName} can be changed and has no token, so updates would be lost. Mark a field "timestamp" or "concurrencyCheck", or say "lastWriteWins: true".`,
    );
  }
  if (!isChild && allow.includes("update")) checkMergesAreGuarded(entity.entityName, fields);
  if (!allow.includes("insert") || rules.onInsert) return;
  // A schema's default is no source: it stands in for a value that a client could have sent.
  const orphan = fields.find(
    ({ name, column, stored, options }) =>
      (options.exclude || options.readOnly === true) &&
      !options.timestamp &&
      !options.softDelete &&
      (stored.required || (entity.key.includes(name) && !column.hasDefault)),
  );
  if (orphan) {
    throw definitionError(
      `${entity.entityName}.${orphan.name} is required and ${orphan.options.exclude ? "excluded" : "read-only"}, so no insert could succeed. Give the column a default, or set it in an "onInsert" beside "allow".`,
    );
  }
}
