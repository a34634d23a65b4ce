import { TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { describe, expect, it } from "vitest";
import { hostOn, openService, VERSION, versionedTable } from "../guest/existing.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { update } from "./changes.js";

const service = openService({ notes: versionedTable(sqlite, "notes", { body: sqlite.text().unique() }) });
const SCRIPT = `create table notes (id integer primary key, body text unique, ${VERSION});
  insert into notes (id, body) values (1, 'a'), (2, 'b');`;
const CONTEXT = { req: { headers: {} } };
const CONFLICT = "1 change conflicts with what is stored in notes. Nothing was saved.";

/** The error of a save that sets a note's body, after `meanwhile` has run. */
async function failedSave(app, body, meanwhile, options) {
  const client = await app.client(options);
  client.notes.update((await client.notes.load()).rows[0], { body });
  await app.sql(meanwhile);
  return failureOf(client.submit());
}
const RIVAL = "update notes set body = 'c' where id = 1";

describe("an error's message has nothing added to it", () => {
  it("through createCaller", async () => {
    const caller = (await hostOn(sqlite, SCRIPT, service)).router.createCaller(CONTEXT).app;
    const changes = [update("notes", { id: 1, version: 9 }, { body: "x" })];
    expect((await failureOf(caller.submit({ changes }))).message).toBe(CONFLICT);
  });

  it("in tRPC's onError", async () => {
    const app = await hostOn(sqlite, SCRIPT, service);
    const logged = [];
    const onError = ({ error }) => logged.push(error);
    const fetch = (url, init) =>
      fetchRequestHandler({
        endpoint: "/trpc",
        req: new Request(url, init),
        router: app.router,
        createContext: () => CONTEXT,
        onError,
      });
    await failedSave(app, "x", RIVAL, { fetch });
    expect(logged).toMatchObject([{ message: CONFLICT, stack: expect.not.stringContaining("errorFormatter") }]);
  });
});

describe("a client tells that the server lacks errorFormatter", () => {
  it.each([
    ["in development, from any refusal", true, "b", "select 1"],
    ["in production, from a conflict", false, "x", RIVAL],
  ])("%s", async (_, isDev, body, meanwhile) => {
    const app = await hostOn(sqlite, SCRIPT, service, { trpc: { errorFormatter: undefined, isDev } });
    expect(await failedSave(app, body, meanwhile)).toMatchObject({
      code: "SETUP",
      message: expect.stringContaining("Pass { errorFormatter }"),
    });
  });

  it("but not from the error of a middleware", async () => {
    const procedure = (t) =>
      t.procedure.use(() => Promise.reject(new TRPCError({ code: "CONFLICT", message: "An import is running." })));
    const client = await (await hostOn(sqlite, SCRIPT, service, { procedure })).client();
    expect((await failureOf(client.notes.load())).message).toBe("An import is running.");
  });
});
