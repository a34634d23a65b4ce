import { describe, expect, it } from "vitest";
import { startDesk } from "../react/desk.js";

async function start() {
  const app = await startDesk({ isEmpty: true });
  const fromServer = async (options) => (await app.app.plain("me").tickets.load.query(options)).rows;
  return { ...app, fromServer };
}

describe("hydrate", () => {
  it("takes a plain call's rows with their includes, and they can be saved with no load", async () => {
    const { desk, fromServer, sql, network, stored } = await start();
    await sql("insert into steps (ticket_id, text) values (1, 'First'); update tickets set due_at = 1000 where id = 1");
    const rows = JSON.parse(JSON.stringify(await fromServer({ include: ["steps"] })));
    expect(desk.tickets.hydrate(rows)).toBe(true);
    expect(desk.tickets.get(1)).toEqual({ ...rows[0], steps: undefined, dueAt: new Date(1000) });
    desk.steps.update(desk.steps.list()[0], { text: "Mine" });
    desk.tickets.update(rows[1], { title: "Mine" });
    await desk.submit();
    expect([(await stored(2)).title, network.log.map(({ procedure }) => procedure)]).toEqual(["Mine", ["submit"]]);
  });

  it("replaces an older row, never a newer one, and moves no base", async () => {
    const { desk, fromServer, sql, edit } = await start();
    const old = await fromServer();
    desk.tickets.hydrate(old);
    edit(2, { title: "Mine" });
    await sql("update tickets set priority = 7");
    desk.tickets.hydrate(await fromServer());
    expect(desk.tickets.hydrate(old)).toBe(true);
    expect(desk.tickets.get(1).priority).toBe(7);
    expect(desk.tickets.entry(2)).toMatchObject({ original: old[1], isStale: true });
  });

  it.each([
    [
      "that it removed",
      async ({ desk }) => {
        await desk.tickets.load();
        desk.tickets.remove(desk.tickets.get(1));
        await desk.submit();
      },
    ],
    [
      "that a load showed to be gone",
      async ({ desk, sql }) => {
        await desk.tickets.load();
        await sql("delete from tickets where id = 1");
        await desk.tickets.load();
      },
    ],
    [
      "that went before it synced",
      async ({ desk, sql }) => {
        await sql("delete from tickets where id = 1");
        await desk.sync();
      },
    ],
  ])("does not bring back a row %s", async (_, remove) => {
    const app = await start();
    const old = await app.fromServer();
    await remove(app);
    expect([app.desk.tickets.hydrate(old), app.desk.tickets.get(1)]).toEqual([false, undefined]);
  });

  it("names the field that makes a row no whole one, and takes none of the rows", async () => {
    const { desk, fromServer } = await start();
    const [first, { version: _, ...second }] = await fromServer();
    expect(() => desk.tickets.hydrate([first, second])).toThrow(/tickets\.version\. It is missing/);
    expect(() => desk.tickets.hydrate([{ ...first, priority: "1" }])).toThrow(/tickets\.priority\. Must be a number/);
    expect(desk.tickets.list()).toEqual([]);
  });
});
