import { describe, expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";

/** Starts a call, and lets `meanwhile` run between the server's answer and its arrival. */
async function overtake(network, procedure, call, meanwhile) {
  const reply = network.holdReply(procedure);
  const result = call();
  await reply.answered;
  await meanwhile();
  reply.release();
  return result;
}

describe.each(dialects)("a reply that arrives late on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("does not undo a save, nor revive a row that it deleted", async () => {
    const { desk, network } = await (await start()).loaded();
    const load = () => desk.tickets.load({ include: ["comments"] });
    const { rows } = await overtake(network, "load", load, () => {
      edit(desk.tickets, 1, { title: "Newer" });
      edit(desk.comments, 1, { body: "Newer" });
      desk.tickets.remove(desk.tickets.get(2));
      desk.tickets.add({ title: "Added" });
      return desk.submit();
    });
    expect(ids(rows)).not.toContain(2);
    expect(desk.tickets.list().map(({ title }) => title)).toEqual(["Newer", "Router", "Added"]);
    expect(desk.comments.get(1).body).toBe("Newer");
  });

  it("does not undo a pull, nor bring a row whose tombstone came first", async () => {
    const app = await start(synced);
    const { desk, network } = await app.loaded();
    await app.sql("insert into tickets (id, title) values (4, 'Brief')");
    await overtake(network, "load", desk.tickets.load, async () => {
      await app.sql("update tickets set title = 'Newer' where id = 1; delete from tickets where id > 1");
      await desk.sync();
    });
    expect(desk.tickets.list()).toMatchObject([{ title: "Newer" }]);
  });

  it("does not undo a later load that found the row as it was cached", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    await app.sql("update comments set body = 'Brief'");
    await overtake(network, "load", desk.comments.load, async () => {
      await app.sql("update comments set body = 'Jammed'");
      await desk.tickets.load({ include: ["comments"] });
    });
    expect(desk.comments.get(1).body).toBe("Jammed");
  });

  it("does not let a pull undo a load", async () => {
    const app = await start(synced);
    const { desk, network } = await app.loaded();
    await app.sql("update tickets set title = 'Older'; update comments set body = 'Older'");
    const seen = new Set();
    await overtake(network, "pull", desk.sync, async () => {
      await app.sql("update tickets set title = 'Newer'; update comments set body = 'Newer'");
      await desk.tickets.load({ include: ["comments"] });
      desk.subscribe(() => seen.add(desk.tickets.get(1).title).add(desk.comments.get(1).body));
    });
    expect([...seen]).toEqual(["Newer"]);
  });

  it("does not let a save undo a load", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    for (const id of [1, 2]) edit(desk.tickets, id, { title: "Mine" });
    edit(desk.comments, 1, { body: "Mine" });
    await overtake(network, "submit", desk.submit, async () => {
      await app.sql("update tickets set title = 'Newer'; update comments set body = 'Newer'");
      await app.sql("delete from tickets where id = 2");
      await desk.tickets.load({ include: ["comments"] });
    });
    expect([desk.tickets.get(1).title, desk.comments.get(1).body]).toEqual(["Newer", "Newer"]);
    expect(desk.tickets.get(2)).toBeUndefined();
  });

  it("keeps a saved row that has left the filter of a load which overtook it", async () => {
    const { desk, network } = await (await start()).loaded();
    edit(desk.tickets, 1, { status: "closed" });
    await overtake(network, "submit", desk.submit, () => desk.tickets.load({ where: { status: "open" } }));
    expect(desk.tickets.get(1)).toMatchObject({ status: "closed" });
  });

  it("shows the store's row after StoreWins, though an older load arrived during the save", async () => {
    const app = await start();
    const { desk, network } = await app.loaded();
    edit(desk.comments, 1, { body: "Mine" });
    network.once("submit", async (send) => {
      await desk.comments.load();
      await app.sql("update comments set body = 'Theirs'");
      return send();
    });
    await desk.submit({ onConflict: "StoreWins" });
    expect(desk.comments.get(1).body).toBe("Theirs");
  });

  it("forgets missing rows only when a load had every match", async () => {
    const app = await start();
    const { desk } = await app.loaded();
    await app.sql("delete from tickets where id = 2");
    for (const options of [{ take: 1 }, { skip: 1 }, { where: { id: 3 } }]) await desk.tickets.load(options);
    expect(ids(desk.tickets.list())).toEqual([1, 2, 3]);
    await desk.tickets.load({ where: { team: 1 } });
    expect(ids(desk.tickets.list())).toEqual([1, 3]);
  });
});
