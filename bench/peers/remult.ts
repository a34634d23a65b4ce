import type { RequestListener } from "node:http";
import express from "express";
import { describeEntity, Fields, Remult, SqlDatabase, Validators, ValueConverters } from "remult";
import { BetterSqlite3DataProvider } from "remult/remult-better-sqlite3";
import { remultApi } from "remult/remult-express";
import type { Driver } from "../contender.js";
import { openSqlite } from "../database.js";
import type { Task as Row } from "../tables.js";

// Remult saves each row with a request and a transaction of its own, and does not compare versions.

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

export async function serve(address: string): Promise<RequestListener> {
  const dataProvider = new SqlDatabase(new BetterSqlite3DataProvider(openSqlite(address)));
  return express().use(
    express.json({ limit: "32mb" }),
    remultApi({ entities: [Task], dataProvider, ensureSchema: false, logApiEndPoints: false }),
  );
}

export async function connect(url: string): Promise<Driver> {
  const tasks = new Remult({ url: `${url}/api` }).repo<Row>(Task);
  return {
    async prepare(edits) {
      const found = await tasks.find({ where: { id: edits.map(({ id }) => id) }, limit: edits.length });
      const rows = new Map(found.map((row) => [row.id, row]));
      return () => tasks.save(edits.map((edit) => Object.assign(rows.get(edit.id) as Row, edit)));
    },
    load: (take) => tasks.find({ limit: take }),
  };
}
