import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf, serve, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { column, insert, update, WRITABLE } from "./changes.js";

describe.each(dialects)("a retry on $name", (d) => {
  const notes = d.table("notes", { id: d.id(), text: d.text(), version: d.integer().notNull().default(1) });
  const lines = d.table("lines", { id: d.id(), note: d.integer().notNull(), text: d.text() });
  const tables = { notes, lines };
  const seed = "insert into notes (id, text) values (1, 'old')";

  const pad = (text = {}) =>
    defineService("pad", {
      notes: defineEntity("Note", notes, { fields: { text, version: { timestamp: true } } }),
      lines: defineEntity("Line", lines),
    })
      .associations({ notes: { lines: { many: "lines", by: ["note"], composition: true } } })
      .rules("notes", { allow: WRITABLE });

  const note = insert("notes", { text: "new" });
  const line = insert("lines", { note: 1, text: "new" }, { original: { $parentVersion: 1 } });
  const stamp = update("notes", { id: 1, version: 1 }, {}, { actions: [{ name: "stamp", input: "x" }] });
  const onWrites = (hook) => ({ authorize: ({ op }) => op === "read" || hook() });

  it.each([
    ["the service's uploadRequest", (hook) => pad().intercept({ uploadRequest: hook }), note],
    ["a set's uploadRequest", (hook) => pad().intercept("notes", { uploadRequest: hook }), note],
    ["authorize", (hook) => pad().rules("notes", onWrites(hook)), note],
    ["a parent's authorize", (hook) => pad().rules("notes", onWrites(hook)), line],
    ["validate", (hook) => pad().rules("notes", { validate: () => void hook() }), note],
    ["a refinement", (hook) => pad({ schema: z.string().min(1).refine(hook).nullable() }), note],
    ["a transform", (hook) => pad({ schema: z.string().transform((text) => hook() && text) }), note],
    ["a format of its own", (hook) => pad({ schema: z.stringFormat("mine", hook) }), note],
    ["an action's schema", (hook) => pad().action("notes", "stamp", z.string().refine(hook), () => ({})), stamp],
    ["a handler", (hook) => pad().rules("notes", { onInsert: () => void hook() }), note],
  ])("does not reach %s", async (_, serviceWith, change) => {
    let calls = 0;
    const service = serviceWith(() => ++calls > 0);
    const trpc = (await startApp(d, tables, service, { seed })).plain();
    const first = await trpc.submit.mutate({ id: "one", changes: [change] });
    expect(calls).toBe(1);
    expect(await trpc.submit.mutate({ id: "one", changes: [change] })).toEqual(first);
    expect(calls).toBe(1);
  });

  it.each([
    ["a schema", { schema: z.string().max(1) }],
    ["an attribute", { readOnly: true }],
  ])("gets its answer though %s would now refuse it", async (_, text) => {
    const app = await startApp(d, tables, pad());
    const first = await app.plain().submit.mutate({ id: "one", changes: [note] });
    const stricter = (await serve(pad(text), app.connect().store)).plain();
    await failureOf(stricter.submit.mutate({ id: "two", changes: [note] }));
    expect(await stricter.submit.mutate({ id: "one", changes: [note] })).toEqual(first);
    expect(await column(app, "select text from notes")).toEqual(["new"]);
  });

  it("is not refused while its receipt cannot be read", async () => {
    const app = await startApp(d, tables, pad());
    await app.plain().submit.mutate({ id: "one", changes: [note] });
    const stricter = (await serve(pad({ schema: z.string().max(1) }), app.connect().store)).plain();
    await app.sql("alter table _ifmatch_receipts rename to elsewhere");
    const failure = await failureOf(stricter.submit.mutate({ id: "one", changes: [note] }));
    expect(failure.data.httpStatus).toBe(500);
  });
});
