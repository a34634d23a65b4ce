import { and, type Column, eq, type SQL, sql } from "drizzle-orm";
import type { SetModel } from "../define/model.js";
import { isAlive } from "../define/soft-delete.js";

/** The rows of one set that a caller has. Undefined stands for all. */
export interface Scope {
  /** What the set's own rule gave. */
  readonly own: SQL | undefined;
  /** Those that the rules give the caller, soft-deleted or not. An old row from the log is judged by this. */
  readonly access: SQL | undefined;
  /** Those of them that are not deleted, nor part of a row that is. */
  readonly visible: SQL | undefined;
}

/** `own` is from the set's rule, and `above` is the scope of its parent in a composition. */
export function combineScopes(set: SetModel, own: SQL | undefined, above: Scope | undefined): Scope {
  const { softDelete } = set.entity;
  return {
    own,
    access: allOf(own, hasParentIn(set, above?.access)),
    visible: allOf(own, softDelete && isAlive(softDelete), hasParentIn(set, above?.visible)),
  };
}

function allOf(...tests: readonly (SQL | undefined)[]): SQL | undefined {
  const given = tests.filter((test) => test !== undefined);
  return given.length > 1
    ? sql.join(
        given.map((test) => sql`(${test})`),
        sql` and `,
      )
    : given[0];
}

function hasParentIn(set: SetModel, scope: SQL | undefined): SQL | undefined {
  if (!set.parent || !scope) return undefined;
  const { set: parent, from, to } = set.parent;
  const column = (of: SetModel, name: string | undefined): Column =>
    of.entity.fields.get(name as string)?.column as Column;
  const isParent = and(...to.map((name, at) => eq(column(parent, name), column(set, from[at]))));
  return sql`exists (select 1 from ${parent.entity.table} where ${isParent} and (${scope}))`;
}

/** For each of some sets, the rows that a caller can see. */
export class Scopes extends Map<SetModel, SQL | undefined> {
  readonly #access = new Map<SetModel, SQL | undefined>();

  add(set: SetModel, { access, visible }: Scope): void {
    this.set(set, visible);
    this.#access.set(set, access);
  }

  accessTo(set: SetModel): SQL | undefined {
    return this.#access.get(set);
  }
}
