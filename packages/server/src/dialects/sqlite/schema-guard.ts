import type { Query } from "../../store/driver.js";
import { type Installed, installedName, type Meta, shortHash } from "../../store/installation.js";
import { SchemaMoved } from "../../store/reopening.js";
import { SINCE } from "../../store/superseded.js";
import type { Task } from "../../store/task.js";
import { metaIn, readSchema, type SchemaObject, triggerPrefix } from "./catalog.js";
import { MISSED } from "./missed.js";

/** The table in which a migration keeps the triggers while it runs. */
export const SET_ASIDE = "_ifmatch_set_aside";

/** A text that stands for a service's triggers, and for what a migration is doing or has left to do. */
export function triggerMark(model: Installed, schema: readonly SchemaObject[], meta: Meta): string {
  const ours = schema.filter(({ name }) => name.startsWith(triggerPrefix(model)) || name === SET_ASIDE);
  const marks = [...meta.keys()].filter((name) =>
    [MISSED, SINCE].some((kind) => name.startsWith(`${kind}${installedName(model)}:`)),
  );
  return shortHash(JSON.stringify([ours.map(({ sql }) => sql).sort(), marks.sort(), meta.size > 0]));
}

/** Gives what a transaction calls when it finds the schema changed. That throws if the triggers are not as they were. */
export function guardTriggers(model: Installed, mark: string): (query: Query, schema: unknown) => Task<void> {
  let accepted: unknown;
  return function* (query, schema) {
    if (schema === accepted) return;
    const objects = yield* readSchema(query);
    if (triggerMark(model, objects, yield* metaIn(query, objects)) === mark) return;
    throw new SchemaMoved(() => {
      accepted = schema;
    });
  };
}
