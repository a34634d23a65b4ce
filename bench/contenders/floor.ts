import type { RequestListener } from "node:http";
import { json } from "node:stream/consumers";
import type { Driver } from "../contender.js";
import { openSqlite } from "../database.js";
import type { Task } from "../tables.js";

// Prepared statements behind bare node:http. It checks versions, validates nothing, and sends back only the versions.

type Update = [title: string, due: number, id: number, version: number];

export async function serve(address: string): Promise<RequestListener> {
  const db = openSqlite(address);
  const update = db.prepare("update tasks set title = ?, due = ?, version = version + 1 where id = ? and version = ?");
  const byIds = db.prepare("select version from json_each(?) cross join tasks on tasks.id = value").pluck();
  const first = db.prepare("select * from tasks order by id limit ?");
  const save = db.transaction((updates: Update[]) =>
    updates.map((values) => {
      if (update.run(values).changes !== 1) throw new Error("Conflict");
      return values[3] + 1;
    }),
  );
  return async (request, response) => {
    const input = await json(request);
    const path = request.url;
    const output =
      path === "/save"
        ? save.immediate(input as Update[])
        : path === "/load"
          ? first.all(input)
          : byIds.all(JSON.stringify(input));
    response.end(JSON.stringify(output));
  };
}

export async function connect(url: string): Promise<Driver> {
  const call = async <T>(path: string, input: unknown): Promise<T> =>
    (await fetch(url + path, { method: "POST", body: JSON.stringify(input) })).json() as T;
  return {
    async prepare(edits) {
      const versions = await call<number[]>(
        "/versions",
        edits.map(({ id }) => id),
      );
      return () =>
        call(
          "/save",
          edits.map(({ id, title, due }, at) => [title, due.getTime(), id, versions[at]]),
        );
    },
    async load(take) {
      const rows = await call<Task[]>("/load", take);
      return rows.map((row) => Object.assign(row, { created: new Date(row.created), due: new Date(row.due) }));
    },
  };
}
