import { eq, sql } from "drizzle-orm";
import { createHost, defineEntity, defineService, hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { VERSIONED, WRITABLE } from "./changes.js";

const refused = (pattern) => expect.objectContaining({ code: "DEFINITION", message: expect.stringMatching(pattern) });

describe.each(dialects)("a definition on $name", (d) => {
  const tickets = d.table("tickets", {
    id: d.id(),
    title: d.text().notNull(),
    note: d.text(),
    score: d.real(),
    tags: d.json(),
    doubled: d.integer().generatedAlwaysAs(sql`id * 2`),
    version: d.integer().notNull().default(1),
  });
  const steps = d.table("steps", { id: d.id(), ticketId: d.integer(), label: d.text(), version: d.integer() });
  const Ticket = defineEntity("Ticket", tickets, VERSIONED);
  const Step = defineEntity("Step", steps);
  const desk = defineService("desk", { tickets: Ticket, steps: Step });
  const ticketsWith = (options) => defineService("desk", { tickets: defineEntity("Ticket", tickets, options) });

  it.each([
    [{ titel: {} }, /Ticket has no field "titel"\. Use one of: id, title/],
    [{ note: { excluded: true } }, /Ticket\.note has no option "excluded"\. Use: .*exclude/],
    [{ note: { readOnly: "yes" } }, /Ticket\.note: "readOnly" must be true, false or "afterInsert"/],
    [{ note: { schema: {} } }, /Ticket\.note: "schema" must be a zod 4 schema/],
    [{ version: { timestamp: true }, note: { timestamp: true } }, /Ticket .* timestamp: note and version\. Keep one/],
    [{ id: { exclude: true } }, /Ticket\.id is excluded, .* key\. Remove "exclude"/],
    [{ note: { exclude: true, timestamp: true } }, /Ticket\.note is excluded.* Remove "exclude" or "timestamp"/],
    [{ note: { exclude: true, concurrencyCheck: true } }, /Ticket\.note .* Remove "exclude" or "concurrencyCheck"/],
    [{ note: { exclude: true, roundtripOriginal: true } }, /Ticket\.note .* Remove "exclude" or "roundtripOriginal"/],
    [{ id: { timestamp: true } }, /Ticket\.id is part of the key.* Add a version column/],
    [{ score: { timestamp: true } }, /Ticket\.score cannot be the timestamp.* Use "concurrencyCheck"/],
    [{ doubled: { timestamp: true } }, /Ticket\.doubled is a generated column.* Use "concurrencyCheck"/],
    [{ tags: { key: true } }, /Ticket\.tags holds JSON.* Mark other fields/],
  ])("refuses the fields %j, and gives the remedy", (fields, message) => {
    expect(() => defineEntity("Ticket", tickets, { fields })).toThrow(refused(message));
  });

  it("refuses an entity with no table or no key", () => {
    expect(() => defineEntity("Log", {})).toThrow(refused(/Log needs a Drizzle table/));
    const logs = d.table("logs", { line: d.text() });
    expect(() => defineEntity("Log", logs)).toThrow(refused(/Log has no key\. Give its table a primary key/));
  });

  it("refuses to change an entity with no token, unless it says that the last write wins", () => {
    const message = refused(/Ticket can be changed and has no token.*"lastWriteWins: true"/);
    for (const op of ["update", "delete"])
      expect(() => ticketsWith({ roundtripOriginal: true }).rules("tickets", { allow: [op] })).toThrow(message);
    expect(() => ticketsWith({}).action("tickets", "close", z.void(), () => {})).toThrow(message);
    ticketsWith({}).rules("tickets", { allow: ["insert"] });
    ticketsWith({ lastWriteWins: true }).rules("tickets", { allow: WRITABLE });
  });

  it.each([
    [{ exclude: true }, "excluded"],
    [{ readOnly: true }, "read-only"],
    [{ readOnly: true, schema: z.string().default("None") }, "read-only"],
  ])("refuses inserts when a required column has no source (%#)", (title, word) => {
    const service = ticketsWith({ fields: { title } });
    const message = new RegExp(`Ticket.title is required and ${word}.* default, or set it in an "onInsert"`);
    expect(() => service.rules("tickets", { allow: ["insert"] })).toThrow(refused(message));
    service.rules("tickets", { allow: ["insert"], onInsert: () => ({ title: "Set" }) });
  });

  it.each(["then", "call", "apply", "$later", "constructor"])("reserves the name %s", (name) => {
    const message = refused(/is reserved and cannot name this \w+\. Choose another name/);
    expect(() => defineService("desk", { [name]: Ticket })).toThrow(message);
    expect(() => desk.action("tickets", name, z.void(), () => {})).toThrow(message);
    expect(() => desk.query("tickets", name, z.void(), () => {})).toThrow(message);
    expect(() => desk.invoke(name, {}, () => {})).toThrow(message);
    expect(() => desk.associations({ steps: { [name]: { one: "tickets", by: ["ticketId"] } } })).toThrow(message);
  });

  it("reserves every member of the client as the name of a set", async () => {
    const client = await (await startApp(d, { tickets, steps }, desk)).client();
    const members = [client, Object.getPrototypeOf(client)].flatMap(Object.getOwnPropertyNames);
    expect(members).toContain("submit");
    for (const name of members.filter((member) => member !== "tickets" && member !== "steps"))
      expect(() => defineService("desk", { [name]: Ticket }), name).toThrow(refused(/is reserved/));
  });

  it("refuses a field that a filter would misread, unless it is excluded", () => {
    const gates = d.table("gates", { id: d.id(), OR: d.text() });
    expect(() => defineEntity("Gate", gates)).toThrow(refused(/Gate\.OR has a reserved name\. Rename/));
    defineEntity("Gate", gates, { fields: { OR: { exclude: true } } });
  });

  it.each([
    [{ one: "users", by: ["ticketId"] }, /steps\.link names "users", which is not a set/],
    [{ one: "tickets", many: "tickets", by: ["ticketId"] }, /either "one" or "many"/],
    [{ one: "tickets", by: [] }, /one field of Step for each of Ticket's key \(id\)/],
    [{ one: "tickets", by: ["ticket"] }, /Step has no field "ticket"\. Correct "by"/],
    [{ one: "tickets", by: ["label"] }, /Step\.label and Ticket\.id have different types/],
    [{ one: "tickets", by: ["ticketId"], composition: true }, /Declare the composition on the parent/],
    [{ many: "tickets", by: ["version"], composition: true }, /Step needs a timestamp/],
  ])("refuses the association %j", (link, message) => {
    expect(() => desk.associations({ steps: { link } })).toThrow(refused(message));
  });

  it("refuses an association that would reveal an excluded field", () => {
    const hidden = defineEntity("Step", steps, { fields: { ticketId: { exclude: true } } });
    const service = defineService("desk", { tickets: Ticket, steps: hidden });
    expect(() => service.associations({ steps: { ticket: { one: "tickets", by: ["ticketId"] } } })).toThrow(
      refused(/would reveal Step\.ticketId/),
    );
  });

  it("gives a child one parent, which is not itself", () => {
    const owns = (many, by) => ({ many, by: [by], composition: true });
    expect(() => desk.associations({ tickets: { a: owns("steps", "ticketId"), b: owns("steps", "id") } })).toThrow(
      refused(/steps is the child in two compositions/),
    );
    const twice = defineService("desk", { tickets: Ticket, parts: Ticket });
    expect(() => twice.associations({ tickets: { parts: owns("parts", "id") } })).toThrow(
      refused(/two tables named "tickets"/),
    );
    expect(() => desk.associations({ tickets: { parts: owns("tickets", "id") } })).toThrow(refused(/its own parent/));
  });

  it("refuses rules that are misspelt, misplaced or stated twice", () => {
    const scope = () => eq(tickets.id, 1);
    expect(() => desk.rules("tickets", { scopes: scope })).toThrow(refused(/has no option "scopes"/));
    expect(() => desk.rules("users", { scope })).toThrow(refused(/no set "users"\. Use one of: tickets, steps/));
    expect(() => desk.rules("tickets", { allow: ["read"] })).toThrow(refused(/tickets\.allow must be an array of/));
    expect(() => desk.rules("tickets", { scope }).rules("tickets", { scope })).toThrow(refused(/two "scope" rules/));
  });

  it("requires an identity where a scope meets the change feed", async () => {
    const service = desk.rules("tickets", { scope: () => eq(tickets.id, 1) }).sync();
    await expect(hostService(service, undefined)).rejects.toThrow(refused(/tickets has a scope.* Add \.identity\(\)/));
  });

  it("takes async code in a transaction only on a driver that waits", async () => {
    const { store } = await createDatabase(d, {});
    const definitions = [
      ...["onInsert", "onUpdate", "onDelete"].map((rule) => () => desk.rules("tickets", { [rule]: async () => {} })),
      () => desk.action("tickets", "close", z.void(), async () => {}),
    ];
    for (const define of definitions) {
      const host = () => createHost(define(), store);
      if (d.awaits) expect(host).not.toThrow();
      else expect(host).toThrow(refused(/tickets\.\w+ is async.* Make it synchronous/));
    }
  });
});

it("refuses a service with no sets, a bare table, or tables of both databases", () => {
  const [a, b] = [sqlite, postgres].map((d) => defineEntity("Thing", d.table("things", { id: d.id() })));
  expect(() => defineService("desk", {})).toThrow(refused(/has no sets/));
  expect(() => defineService("desk", { a: a.table })).toThrow(refused(/desk\.a is not an entity.* defineEntity/));
  expect(() => defineService("desk", { a, b })).toThrow(refused(/mixes SQLite and PostgreSQL/));
});
