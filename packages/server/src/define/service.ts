import type { ZodType } from "zod/v4";
import { isPlainObject, own, quoted } from "#protocol";
import { checkAssociation, checkWritable, parentsOf } from "./check-service.js";
import { type AssociationDefinition, DEFINITION, type Definition, type SetDefinition } from "./definition.js";
import { entityModel } from "./entity.js";
import { checkName, checkOptions, definitionError } from "./names.js";
import { nextRevision, type RevisionOptions } from "./revisions.js";
import type { Interceptors, Rules } from "./rules.js";
import type { Service, Sets } from "./service-types.js";

const RULES = [
  "allow",
  "scope",
  "authorize",
  "access",
  "validate",
  "invariant",
  "onInsert",
  "onUpdate",
  "onDelete",
  "afterCommit",
  "onConflict",
];
const INTERCEPTORS = ["uploadRequest", "uploadResponse", "downloadRequest", "downloadResponse", "triggerRefusal"];

/**
 * Groups entities into sets that change together. It does no I/O. Anyone who reaches the service can read every set
 * until its `rules` narrow that, and nobody can write until `allow` opens it.
 *
 * @throws `IfmatchError` (`DEFINITION`) for a name that is reserved or no identifier, for no sets, and for a mix of
 * SQLite and PostgreSQL tables.
 *
 * @example
 * export const helpdesk = defineService("helpdesk", { tickets: Ticket, customers: Customer })
 *   .context<{ user: { teamId: number } }>()
 *   .rules("tickets", { allow: ["insert", "update"], scope: ({ ctx }) => eq(tickets.teamId, ctx.user.teamId) });
 */
export function defineService<S extends Sets>(name: string, sets: S): Service<S> {
  checkName("service", name);
  if (!isPlainObject(sets) || Object.keys(sets).length === 0) {
    throw definitionError(`The service ${name} has no sets. Pass its entities by name, as in { tickets: Ticket }.`);
  }
  const entries = Object.entries(sets).map(([set, value]): [string, SetDefinition] => {
    checkName("set", set);
    const entity = entityModel(value);
    if (!entity) throw definitionError(`${name}.${set} is not an entity. Wrap the table with defineEntity.`);
    return [set, { entity, rules: {}, associations: {}, actions: {}, queries: {}, interceptors: [] }];
  });
  if (new Set(entries.map(([, set]) => set.entity.dialect)).size > 1) {
    throw definitionError(
      `The service ${name} mixes SQLite and PostgreSQL tables. Give each database its own service.`,
    );
  }
  const definition: Definition = {
    name,
    sets: Object.fromEntries(entries),
    invoke: {},
    interceptors: [],
    identity: undefined,
    onTransaction: [],
    sync: false,
    revisions: [],
  };
  return new ServiceBuilder(definition) as unknown as Service<S>;
}

class ServiceBuilder {
  readonly name: string;
  readonly [DEFINITION]: Definition;

  constructor(definition: Definition) {
    this.name = definition.name;
    this[DEFINITION] = definition;
  }

  context(): this {
    return this;
  }

  database(): this {
    return this;
  }

  identity(identity: Definition["identity"]): ServiceBuilder {
    checkFunction(`${this.name}'s identity`, identity);
    return this.#with({ identity });
  }

  onTransaction(hook: Definition["onTransaction"][number]): ServiceBuilder {
    const { onTransaction } = this[DEFINITION];
    checkFunction(`${this.name}'s onTransaction`, hook);

    return this.#with({ onTransaction: [...onTransaction, hook] });
  }

  sync(): ServiceBuilder {
    return this.#with({ sync: true });
  }

  revision(number: number, options: RevisionOptions = {}): ServiceBuilder {
    const { revisions } = this[DEFINITION];
    return this.#with({ revisions: [...revisions, nextRevision(revisions, number, options)] });
  }

  associations(given: Record<string, Record<string, AssociationDefinition>>): ServiceBuilder {
    let next: ServiceBuilder = this;
    for (const [set, links] of Object.entries(given)) {
      for (const [name, link] of Object.entries(links)) {
        const { associations } = next.#set(set);
        checkAssociation(this[DEFINITION], set, name, link);
        next = next.#withSet(set, { associations: added(associations, "association", name, link) });
      }
    }
    parentsOf(next[DEFINITION]);
    return next;
  }

  rules(set: string, given: Rules): ServiceBuilder {
    const current = this.#set(set);
    checkOptions(`The rules of ${set}`, given, RULES);
    const stated = Object.entries(given).filter(([, value]) => value !== undefined);
    for (const [rule, value] of stated) {
      // Replacing a scope or an authorize without a word would open what the first one closed.
      if (rule in current.rules) throw definitionError(`${set} has two "${rule}" rules. Combine them into one.`);
      if (rule !== "allow") checkFunction(`${set}.${rule}`, value);
      else if (!Array.isArray(value) || !value.every((op) => ["insert", "update", "delete"].includes(op))) {
        throw definitionError(`${set}.allow must be an array of "insert", "update" and "delete".`);
      }
    }

    if (given.access && ![...current.entity.fields.values()].some(({ options }) => options.restricted))
      throw definitionError(`${set} has an "access" rule, and no field for it to guard. Mark one "restricted: true".`);
    if (given.invariant && !current.entity.timestamp) {
      throw definitionError(
        `${set} has an "invariant", so ${current.entity.entityName} needs a timestamp to guard what that has judged. Mark one, or put the rule on its parent.`,
      );
    }
    const next = this.#withSet(set, { rules: { ...current.rules, ...Object.fromEntries(stated) } });
    checkWritable(next.#set(set), next.#set(set).rules.allow ?? [], parentsOf(next[DEFINITION]).has(set));
    return next;
  }

  action(set: string, name: string, input: ZodType, run: () => unknown): ServiceBuilder {
    const current = this.#set(set);
    checkOperation(`${set}.${name}`, [input], run);

    checkWritable(current, ["update"], parentsOf(this[DEFINITION]).has(set));
    return this.#withSet(set, { actions: added(current.actions, "action", name, { input, run }) });
  }

  query(set: string, name: string, input: ZodType, run: () => undefined): ServiceBuilder {
    checkOperation(`${set}.${name}`, [input], run);
    return this.#withSet(set, { queries: added(this.#set(set).queries, "query", name, { input, run }) });
  }

  invoke(name: string, schemas: { input?: ZodType; output?: ZodType }, run: () => unknown): ServiceBuilder {
    checkOptions(`The schemas of ${name}`, schemas, ["input", "output"]);
    const { input, output } = schemas;
    checkOperation(name, [input, output].filter(Boolean), run);
    return this.#with({ invoke: added(this[DEFINITION].invoke, "operation", name, { input, output, run }) });
  }

  intercept(first: string | Interceptors, second?: Interceptors): ServiceBuilder {
    const given = (typeof first === "string" ? second : first) as Interceptors;
    checkOptions("intercept", given, INTERCEPTORS);
    for (const [name, value] of Object.entries(given)) if (value !== undefined) checkFunction(name, value);
    if (typeof first === "string")
      return this.#withSet(first, { interceptors: [...this.#set(first).interceptors, given] });
    return this.#with({ interceptors: [...this[DEFINITION].interceptors, given] });
  }

  #set(name: string): SetDefinition {
    const { sets } = this[DEFINITION];
    const set = own(sets, name);
    if (!set)
      throw definitionError(`${this.name} has no set ${quoted(name)}. Use one of: ${Object.keys(sets).join(", ")}.`);
    return set;
  }

  #with(changes: Partial<Definition>): ServiceBuilder {
    return new ServiceBuilder({ ...this[DEFINITION], ...changes });
  }

  #withSet(name: string, changes: Partial<SetDefinition>): ServiceBuilder {
    return this.#with({ sets: { ...this[DEFINITION].sets, [name]: { ...this.#set(name), ...changes } } });
  }
}

function added<T>(
  record: Readonly<Record<string, T>>,
  kind: "association" | "action" | "query" | "operation",
  name: string,
  value: T,
): Record<string, T> {
  checkName(kind, name);
  if (own(record, name)) throw definitionError(`The ${kind} ${name} is defined twice. Rename one of them.`);
  return { ...record, [name]: value };
}

function checkFunction(subject: string, value: unknown): void {
  if (typeof value !== "function") throw definitionError(`${subject} must be a function.`);
}

function checkOperation(subject: string, schemas: readonly unknown[], run: unknown): void {
  if (!schemas.every((schema) => (schema as ZodType | undefined)?._zod)) {
    throw definitionError(
      `${subject} needs a zod 4 schema; with zod 3, import z from "zod/v4". For no input, pass z.void().`,
    );
  }
  checkFunction(subject, run);
}
