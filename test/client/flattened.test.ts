import { initTRPC } from "@trpc/server";
import { openEditor } from "ifmatch/client";
import { defineEntity, defineService, errorFormatter } from "ifmatch/server";
import superjson from "superjson";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { FormObserver } from "../../dist/client/observers/form-observer.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";

class Secret {
  #text = "hidden";
  get text() {
    return this.#text;
  }
}
class Point {
  x = 1;
}

const file = new File(["Text"], "note.txt");
const LOST = [
  ["File", file],
  ["Blob", new Blob(["Text"])],
  ["ArrayBuffer", new ArrayBuffer(4)],
  ["DataView", new DataView(new ArrayBuffer(4))],
  ["FormData", new FormData()],
  ["Promise", Promise.resolve(1)],
  ["Secret", new Secret()],
  ["Function", () => 1],
  ["Symbol", Symbol("mark")],
];

describe.each(dialects)("a value that JSON would flatten, on $name", (d) => {
  const notes = d.table("notes", {
    id: d.id(),
    title: d.text(),
    data: d.json(),
    tags: d.json(),
    version: d.integer().notNull().default(1),
  });
  const Note = defineEntity("Note", notes, {
    fields: { version: { timestamp: true }, tags: { schema: z.any().transform((tags) => [...tags]) } },
  });
  const FROM_HANDLER = { file: { file }, map: [new Map([[1, 2]])], date: { at: new Date(0), point: new Point() } };
  const service = defineService("notes", { notes: Note })
    .rules("notes", { allow: ["insert", "update"], onUpdate: ({ values }) => ({ data: FROM_HANDLER[values.title] }) })
    .action("notes", "attach", z.any(), ({ input }) => ({ data: input }))
    .invoke("keep", { input: z.any() }, () => {});

  async function start() {
    const app = await startApp(d, { notes }, service, { seed: "insert into notes (id, data) values (1, '{}')" });
    const client = await app.client();
    await client.notes.load();
    return { app, client, row: client.notes.get(1) };
  }

  const refusal = (field, type) =>
    expect.objectContaining({
      code: "USAGE",
      issues: [{ change: null, set: "notes", field, message: expect.stringContaining(`takes a ${type} for notes.`) }],
    });

  it("is refused on its field, at any depth and by each way of editing", async () => {
    const { client, row } = await start();
    for (const [type, value] of [...LOST, ["Point", new Point()]]) {
      for (const data of [value, { files: [{ value }] }]) {
        const form = FormObserver.for(client.notes, 1).getSnapshot();
        form.set("data", data);
        expect(form.apply).toThrow(refusal("data", type));
        expect(() => openEditor(client).notes.update(row, { data })).toThrow(refusal("data", type));
        expect(() => client.notes.add({ data })).toThrow(refusal("data", type));
        expect(() => client.notes.update(row, { data })).toThrow(refusal("data", type));
        expect(() => client.notes.update(row, { ...row, data })).toThrow(refusal("data", type));
      }
    }
    expect(client.hasChanges).toBe(false);
  });

  it("is refused where a schema takes instances, while those that arrive are saved", async () => {
    const { client, row } = await start();
    for (const [type, value] of LOST) {
      expect(() => client.notes.update(row, { tags: new Set([value]) })).toThrow(refusal("tags", type));
      expect(() => client.notes.actions.attach(row, { value })).toThrow(refusal(null, type));
    }
    client.notes.update(row, { tags: new Set(["a"]) });
    client.notes.actions.attach(row, new Point());
    await client.submit();
    expect(client.notes.get(1)).toMatchObject({ tags: ["a"], data: { x: 1 } });
  });

  it("is refused as the input of an operation", async () => {
    const { client } = await start();
    expect(await failureOf(client.invoke.keep({ file }))).toMatchObject({
      code: "USAGE",
      message: expect.stringContaining("takes a File for keep"),
    });
  });

  it("is refused from a caller in the server's own process", async () => {
    const { app } = await start();
    const t = initTRPC.create({ transformer: superjson, errorFormatter });
    const caller = t.createCallerFactory(t.router({ notes: app.host.router(t.procedure) }))({});
    for (const [, value] of LOST) {
      const changes = [{ set: "notes", op: "insert", values: { data: { value } } }];
      expect((await failureOf(caller.notes.submit({ changes }))).message).toContain(
        "notes.data: Must be a JSON value.",
      );
    }
  });

  it("is refused as a merge's value, and the conflict stays", async () => {
    const { app, client, row } = await start();
    client.notes.update(row, { data: { mine: 1 } });
    await app.sql(`update notes set data = '{"theirs": 1}'`);
    const [conflict] = (await failureOf(client.submit())).conflicts;
    expect(() => conflict.resolve("Merge", { data: { file } })).toThrow(refusal("data", "File"));
    expect(client.conflicts).toHaveLength(1);
  });

  it("is refused from a handler, which may still store a date or an object's members", async () => {
    const { app, client, row } = await start();
    for (const title of ["file", "map"]) {
      client.notes.update(row, { title });
      await failureOf(client.submit());
      expect(app.errors.at(-1).error.message).toMatch(/notes.onUpdate puts a (File|Map) in "data"/);
    }
    client.notes.update(row, { title: "date" });
    await client.submit();
    expect(client.notes.get(1).data).toEqual({ at: "1970-01-01T00:00:00.000Z", point: { x: 1 } });
  });
});
