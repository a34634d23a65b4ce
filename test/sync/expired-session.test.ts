import { TRPCError } from "@trpc/server";
import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { edit, helpdesk, ids, states } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";

const ANN = { id: "ann", team: 1 };
const { start, synced } = helpdesk(sqlite);
const service = synced.identity(({ ctx }) => {
  if (!ctx.user) throw new TRPCError({ code: "UNAUTHORIZED" });
  return { id: ctx.user.id };
});

/** Runs `edits` on the storage while its user is `null`, which is how release 0.1.0 read an expired session. */
async function editAsNull(app, storage, edits) {
  await setUser(storage, "null");
  const desk = await app.client({ storage });
  await edits(desk);
  await desk.close();
}

/** Gives the stored user as it was. */
async function setUser(storage, text) {
  const connection = await storage.open();
  const { revision, modifications } = await connection.read();
  await connection.write(revision, { cache: [], modifications: [['["user"]', text]], notices: [] });
  return new Map(modifications).get('["user"]');
}

describe("a session that expires", () => {
  it("keeps the cache and the edits, and sends them after the next sign-in", async () => {
    const app = await start(service);
    let user = ANN;
    const { desk } = await app.loaded({ headers: () => user && as(user) });
    desk.events.add({ text: "Before" });
    await desk.enqueue();
    user = undefined;
    const error = await failureOf(desk.sync());
    expect([error.code, error.limit, ids(desk.tickets.list())]).toEqual(["UNAUTHORIZED", undefined, [1, 2, 3]]);
    desk.events.add({ text: "During" });
    await desk.enqueue();
    user = ANN;
    await desk.sync();
    expect(await app.column("select text from events order by id")).toEqual(["Before", "During"]);
  });

  it.each([
    ["has not signed in since", false],
    ["has signed in since", true],
  ])("gives back what was filed under no user to one who %s", async (_, hasSignedIn) => {
    const [app, storage] = [await start(service), memoryStorage()];
    const { desk: before } = await app.loaded({ storage, user: ANN });
    edit(before.tickets, 1, { title: "Open before" });
    await before.close();
    const ann = await setUser(storage, "null");
    await editAsNull(app, storage, async (desk) => {
      desk.events.add({ text: "Queued" });
      await desk.enqueue();
      edit(desk.tickets, 1, { note: "Open during" });
    });
    if (hasSignedIn) await setUser(storage, ann);

    const { desk } = await app.loaded({ storage, user: ANN });
    expect([await app.column("select text from events"), states(desk)]).toEqual([["Queued"], ["open"]]);
    await desk.submit();
    expect(await app.sql("select title, note from tickets where id = 1")).toEqual([
      { title: "Open before", note: "Open during" },
    ]);
  });
});
