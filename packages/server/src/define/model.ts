import {
  type AssociationDescription,
  badRequest,
  type FieldDescription,
  type FieldRoles,
  fieldRoles,
  foldId,
  hopsOf,
  type Link,
  own,
  PARENT_VERSION,
  quoted,
  type Row,
  type RowId,
  rowId,
  type ServiceDescription,
  type SetDescription,
  type WriteOperation,
} from "#protocol";
import { isComputed } from "../drizzle/columns.js";
import type { Dialect } from "../drizzle/tables.js";
import { checkWritable, parentsOf } from "./check-service.js";
import { type AssociationDefinition, type Definition, definitionOf, type SetDefinition } from "./definition.js";
import type { EntityModel, Field } from "./entity.js";
import { definitionError, OUT_OF_DATE } from "./names.js";
import { mayBeLeftOut } from "./optional-fields.js";
import { latestOf } from "./revisions.js";
import type { FlagForm } from "./soft-delete.js";

export interface SetLink {
  readonly set: SetModel;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export interface SetModel extends SetDefinition {
  readonly name: string;
  readonly key: readonly string[];
  readonly description: SetDescription;
  readonly roles: FieldRoles;
  /** Foreign keys and associations that point from this set's rows, excluded fields included. */
  readonly references: SetLink[];
  /** Its fields that foreign keys point to, apart from its key. */
  readonly targetFields: readonly string[];
  parent: SetLink | undefined;
  readonly children: SetModel[];
  /** The sets on its table that delete softly. If it does not itself, it shows their deleted rows, and can restore those. */
  readonly binOf: SetModel[];
  /** How its soft delete is written. The first delete finds that out. */
  flagForm?: FlagForm | undefined;
}

/** A finished definition, checked and cross-linked. */
export interface ServiceModel extends Omit<Definition, "sets"> {
  readonly dialect: Dialect;
  readonly sets: ReadonlyMap<string, SetModel>;
  readonly description: ServiceDescription;
}

const OPERATIONS: readonly WriteOperation[] = ["insert", "update", "delete"];

export function compileService(service: unknown): ServiceModel {
  const definition = definitionOf(service);
  if (!definition) throw definitionError("This is not a service. Pass what defineService returns.");
  const entries = Object.entries(definition.sets);
  const scoped = entries.find(([, set]) => set.rules.scope)?.[0];
  if (definition.sync && scoped && !definition.identity) {
    throw definitionError(
      `${definition.name} syncs and ${scoped} has a scope, so a cursor must belong to one user. Add .identity().`,
    );
  }

  const parents = parentsOf(definition);
  const allowed = (name: string): readonly WriteOperation[] => {
    const { allow } = (definition.sets[name] as SetDefinition).rules;
    const parent = parents.get(name);
    if (!parent) return OPERATIONS.filter((op) => allow?.includes(op));
    // Any write to a child is an update of its parent, unless the parent is added with it.
    const above = allowed(parent.set);
    const inherited = above.includes("update") ? OPERATIONS : above.filter((op) => op === "insert");
    return inherited.filter((op) => allow?.includes(op) ?? true);
  };

  const references = referencesOf(definition);
  const sets = new Map<string, SetModel>();
  for (const [name, set] of entries) {
    checkWritable(set, allowed(name), parents.has(name));
    const targets = [...references.values()].flat().flatMap((link) => (link.set === name ? link.to : []));
    const targetFields = [...new Set(targets)].filter((field) => !set.entity.key.includes(field));
    const description = describeSet(
      definition,
      set,
      allowed(name),
      references.get(name) ?? [],
      targetFields,
      parents.get(name),
    );
    const roles = fieldRoles(description);
    sets.set(name, {
      ...set,
      name,
      key: set.entity.key,
      description,
      roles,
      references: [],
      targetFields,
      parent: undefined,
      children: [],
      binOf: [],
    });
  }
  const resolve = (link: Link): SetLink => ({ ...link, set: sets.get(link.set) as SetModel });
  for (const set of sets.values()) {
    set.references.push(...(references.get(set.name) ?? []).map(resolve));
    set.parent = set.description.parent && resolve(set.description.parent);
    set.parent?.set.children.push(set);
    if (!set.entity.softDelete)
      set.binOf.push(
        ...[...sets.values()].filter(({ entity }) => entity.softDelete && entity.table === set.entity.table),
      );
  }

  const description: ServiceDescription = {
    format: 1,
    name: definition.name,
    ...(definition.revisions.length > 0 && { revision: latestOf(definition.revisions) }),
    sets: Object.fromEntries([...sets].map(([name, set]) => [name, set.description])),
    invoke: Object.keys(definition.invoke),
    identity: definition.identity !== undefined,
    sync: definition.sync,
  };
  return { ...definition, dialect: (entries[0] as [string, SetDefinition])[1].entity.dialect, sets, description };
}

function referencesOf({ sets }: Definition): Map<string, Link[]> {
  const entries = Object.entries(sets);
  const references = new Map(entries.map(([name]): [string, Link[]] => [name, []]));
  const add = (holder: string, link: Link): void => {
    const links = references.get(holder) as Link[];
    if (!links.some((known) => JSON.stringify(known) === JSON.stringify(link))) links.push(link);
  };
  for (const [name, { entity, associations }] of entries) {
    for (const { from, table, to } of entity.foreignKeys) {
      for (const [set, target] of entries) if (target.entity.table === table) add(name, { set, from, to });
    }
    for (const association of Object.values(associations)) {
      let near = name;
      for (const { set, from, to, many } of hopsOf(describeAssociation(sets, entity, association))) {
        if (many) add(set, { set: near, from: to, to: from });
        else add(near, { set, from, to });
        near = set;
      }
    }
  }
  return references;
}

function describeAssociation(
  sets: Definition["sets"],
  { key }: EntityModel,
  { one, many, by, through, to = [] }: AssociationDefinition,
): AssociationDescription {
  const set = (one ?? many) as string;
  const farKey = (sets[set] as SetDefinition).entity.key;
  if (one) return { set, from: by, to: farKey };
  if (!through) return { set, from: key, to: by, many: true };
  return { set, from: key, to: farKey, many: true, through: { set: through, by, to } };
}

/** An insert that leaves it out gets a value that the client cannot know, of a kind that has temporary keys. */
function isGenerated({ column, description }: Field, hasHandler: boolean): boolean {
  const { kind, timestamp, readOnly, hasSchemaDefault } = description;
  if (timestamp || ["boolean", "json", "array"].includes(kind)) return false;
  if (hasSchemaDefault || (hasHandler && readOnly === true)) return true;
  return description.default === undefined && (column.hasDefault || isComputed(column));
}

function describeSet(
  { sets }: Definition,
  { entity, rules, associations, actions, queries }: SetDefinition,
  allow: readonly WriteOperation[],
  references: readonly Link[],
  targetFields: readonly string[],
  parent: Link | undefined,
): SetDescription {
  const fields: Record<string, FieldDescription> = {};
  for (const field of entity.fields.values()) if (!field.options.exclude) fields[field.name] = field.description;
  for (const { name, options, description } of entity.fields.values())
    if (mayBeLeftOut(options, !!rules.onInsert, !!entity.softDelete))
      fields[name] = { ...description, required: false };
  for (const { set, from, to } of references) {
    for (const [at, name] of from.entries()) {
      // SQLite judges a foreign key by the collation of the key that it refers to.
      const isCaseless = sets[set]?.entity.fields.get(to[at] as string)?.description.comparedAs === "nocase";
      const field = own(fields, name);
      if (field && isCaseless && !field.comparedAs) fields[name] = { ...field, linkedAs: "nocase" };
    }
  }
  for (const name of targetFields) {
    const field = own(fields, name);
    if (field && isGenerated(entity.fields.get(name) as Field, !!rules.onInsert))
      fields[name] = { ...field, generated: true };
  }
  const parentVersion = parent && sets[parent.set]?.entity.timestamp?.stored;
  if (parentVersion) {
    fields[PARENT_VERSION] = {
      kind: parentVersion.kind,
      nullable: parentVersion.nullable,
      concurrencyCheck: true,
      readOnly: true,
    };
  }
  const isVisible = ({ set, from, to }: Link): boolean =>
    from.every((name) => name in fields) && to.every((name) => !sets[set]?.entity.fields.get(name)?.options.exclude);
  const links = Object.entries(associations).map(([name, each]) => [name, describeAssociation(sets, entity, each)]);
  return {
    entity: entity.entityName,
    key: entity.key,
    fields,
    allow,
    references: references.filter(isVisible),
    associations: Object.fromEntries(links),
    parent,
    ...(entity.softDelete && { softDelete: true }),
    actions: Object.keys(actions),
    queries: Object.keys(queries),
  };
}

/** The id by which a link finds rows of `set` by its `to` fields. `row` has the values under the names `from`. */
export const linkedId = (set: SetModel, to: readonly string[], row: Row, from: readonly string[] = to): RowId =>
  foldId(set.description, to, rowId(from, row));

/** The set that a request names. */
export function setNamed(model: ServiceModel, name: unknown): SetModel {
  const set = model.sets.get(name as string);
  if (!set) throw badRequest(`The service ${model.name} has no set ${quoted(name)}.${OUT_OF_DATE}`);
  return set;
}

/** The set and, below it, every set that it owns through compositions. */
export function withDescendants(set: SetModel): SetModel[] {
  return [set, ...set.children.flatMap(withDescendants)];
}

/** The set and then, above it, each set that it is part of, up to the root. */
export function withAncestors(set: SetModel): SetModel[] {
  return set.parent ? [set, ...withAncestors(set.parent.set)] : [set];
}

/** The link from a set that is known to be a composition's child. */
export const parentLink = (child: SetModel): SetLink => child.parent as SetLink;

/** The set at the top of this one's composition; itself, if it has no parent. */
export function rootOf(set: SetModel): SetModel {
  return set.parent ? rootOf(set.parent.set) : set;
}

/** The field holds a decimal number as text. */
export const isDecimal = ({ entity }: SetModel, field: string): boolean =>
  entity.fields.get(field)?.stored.order === "decimal";
