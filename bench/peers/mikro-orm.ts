import { EntitySchema, MikroORM } from "@mikro-orm/better-sqlite";
import type { Driver } from "../contender.js";
import type { Task } from "../tables.js";

// MikroORM's unit of work, with its optimistic lock. It runs in process: no HTTP and no serialization are timed.

const schema = new EntitySchema<Task>({
  name: "Task",
  tableName: "tasks",
  properties: {
    id: { type: "integer", primary: true },
    title: { type: "string" },
    status: { type: "string" },
    priority: { type: "integer" },
    amount: { type: "double" },
    owner: { type: "string" },
    note: { type: "string", nullable: true },
    created: { type: "datetime" },
    due: { type: "datetime" },
    version: { type: "integer", version: true },
  },
});

export async function connect(_url: string, address: string): Promise<Driver> {
  const orm = await MikroORM.init({ entities: [schema], dbName: address });
  await orm.em.getConnection().execute("pragma synchronous = normal");
  return {
    async prepare(edits) {
      const em = orm.em.fork();
      const rows = new Map(
        (
          await em.find(
            schema,
            edits.map(({ id }) => id),
          )
        ).map((row) => [row.id, row]),
      );
      return () => {
        for (const edit of edits) Object.assign(rows.get(edit.id) as Task, edit);
        return em.flush();
      };
    },
    load: (take) => orm.em.fork().find(schema, {}, { orderBy: { id: "asc" }, limit: take }),
    close: () => orm.close(),
  };
}
