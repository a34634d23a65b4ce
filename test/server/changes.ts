import { failureOf } from "../support/app.js";

// Changes as a plain tRPC client writes them. An existing row is named by its `id` and whichever version it has.

export const WRITABLE = ["insert", "update", "delete"];
export const VERSIONED = { fields: { version: { timestamp: true } } };

const seen = ({ id, version, $parentVersion }) => ({ key: { id }, original: { version, $parentVersion } });

export const insert = (set, values, rest = {}) => ({ set, op: "insert", values, ...rest });
export const update = (set, row, values, rest = {}) => ({ set, op: "update", ...seen(row), values, ...rest });
export const remove = (set, row) => ({ set, op: "delete", ...seen(row) });
export const check = (set, row) => ({ set, op: "check", ...seen(row) });

export const save = (trpc, ...changes) => trpc.submit.mutate({ changes });
export const rowsOf = async (trpc, set, options) => (await trpc[set].load.query(options)).rows;

/** The `data` and message of the error that a changeset gets. */
export async function refusal(trpc, ...changes) {
  const { data, message } = await failureOf(save(trpc, ...changes));
  return { ...data, message };
}

/** Where each issue is, as `[change, field]`. */
export const placesOf = ({ issues }) => issues.map(({ change, field }) => [change, field]);

/** The kinds of the conflicts that a generated client's submit meets. Its edits are then dropped. */
export async function conflictsOf(client) {
  const error = await failureOf(client.submit());
  if (error.code !== "CONFLICT") throw error;
  const kinds = error.conflicts.map(({ kind }) => kind);
  client.rejectChanges();
  return kinds;
}

export const range = (length) => Array.from({ length }, (_, at) => at + 1);

/** SQL for a table `n` whose column `i` counts from 1. */
export const series = (length) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${length})`;

/** One column of a query's rows. */
export const column = async (app, query) => (await app.sql(query)).map((row) => Object.values(row)[0]);

/** A Drizzle logger that keeps the statements it is told of. */
export function statementLog() {
  const statements = [];
  return { statements, logger: { logQuery: (text) => statements.push(text) } };
}
