import type { RequestListener } from "node:http";
import express from "express";
import {
  describeBackendMethods,
  describeEntity,
  Fields,
  Remult,
  repo,
  SqlDatabase,
  Validators,
  ValueConverters,
} from "remult";
import { BetterSqlite3DataProvider } from "remult/remult-better-sqlite3";
import { remultApi } from "remult/remult-express";
import type { Driver } from "../contender.js";
import { openSqlite } from "../database.js";
import type { Task as Row } from "../tables.js";

// Remult's own `repo.save` sends a request for each row, and compares no versions. This is the form that does the same
// job as the others: one backend method, which Remult runs in a transaction. Like the lean code, it returns the versions.

class Task {}

const date = (): unknown =>
  Fields.date({
    valueConverter: {
      ...ValueConverters.Date,
      toDb: (value: Date) => value.getTime(),
      fromDb: (value: number) => new Date(value),
    },
  });

describeEntity(
  Task,
  "tasks",
  {
    id: Fields.autoIncrement(),
    title: Fields.string({ validate: [Validators.required, Validators.maxLength(200)] }),
    status: Fields.string(),
    priority: Fields.integer(),
    amount: Fields.number(),
    owner: Fields.string(),
    note: Fields.string({ allowNull: true }),
    created: date(),
    due: date(),
    version: Fields.integer({ allowApiUpdate: false }),
  },
  { allowApiCrud: true, saving: (task: Row) => void task.version++ },
);

/** A backend method's arguments travel as plain JSON, so the date is a text. */
type Update = Pick<Row, "id" | "version" | "title"> & { readonly due: string };

// biome-ignore lint/complexity/noStaticOnlyClass: Remult finds backend methods on classes.
class TasksController {
  static async save(updates: Update[]): Promise<number[]> {
    const tasks = repo<Row>(Task);
    // One query reads all the rows. SQLite fails the transaction if another writer gets in before the updates.
    const found = await tasks.find({ where: { id: updates.map(({ id }) => id) }, limit: updates.length });
    const rows = new Map(found.map((row) => [row.id, row]));
    const versions: number[] = [];
    for (const { id, version, title, due } of updates) {
      const row = rows.get(id);
      if (row?.version !== version) throw new Error("Conflict");
      Object.assign(row, { title, due: new Date(due) });
      // The `saving` hook moves the version, so the row need not be read back.
      await tasks.getEntityRef(row).save({ select: "none" });
      versions.push(version + 1);
    }
    return versions;
  }
}

describeBackendMethods(TasksController, { save: { allowed: true, transactional: true } });

export async function serve(address: string): Promise<RequestListener> {
  const dataProvider = new SqlDatabase(new BetterSqlite3DataProvider(openSqlite(address)));
  return express().use(
    express.json({ limit: "32mb" }),
    remultApi({
      entities: [Task],
      controllers: [TasksController],
      dataProvider,
      ensureSchema: false,
      logApiEndPoints: false,
    }),
  );
}

export async function connect(url: string): Promise<Driver> {
  const remult = new Remult({ url: `${url}/api` });
  const tasks = remult.repo<Row>(Task);
  return {
    async prepare(edits) {
      const found = await tasks.find({ where: { id: edits.map(({ id }) => id) }, limit: edits.length });
      const rows = new Map(found.map((row) => [row.id, row]));
      return () =>
        remult.call(
          TasksController.save,
          undefined,
          edits.map(({ id, title, due }) => ({
            id,
            version: (rows.get(id) as Row).version,
            title,
            due: due.toISOString(),
          })),
        );
    },
    load: (take) => tasks.find({ limit: take }),
  };
}
