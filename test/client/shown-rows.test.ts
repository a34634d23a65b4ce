import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { unannounced } from "../storage/storages.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { helpdesk, ids, states } from "./desk.js";

describe.each(dialects)("on $name", (d) => {
  const { start, service, synced } = helpdesk(d);
  const open = { where: { status: "open" } };

  describe("a row that leaves a load's filter", () => {
    it.each([
      ["is not synced", service],
      ["is synced", synced],
    ])("stays, with its new values, in a set that %s", async (_, which) => {
      const app = await start(which);
      const { desk } = await app.loaded();
      await app.sql("update tickets set status = 'closed' where id = 1");
      const { rows } = await desk.tickets.load(open);
      expect([ids(rows), ids(desk.tickets.list(open)), desk.tickets.get(1)?.status]).toEqual([
        [2, 3],
        [2, 3],
        "closed",
      ]);
    });

    it("is told from one that was deleted, over several pages and under a composite key", async () => {
      const app = await start(service, { host: { limits: { maxPageSize: 2 } } });
      await app.sql(
        "insert into tags (ticket_id, name, color) values (2, 'a', 'red'), (2, 'b', 'red'), (2, 'c', 'red')",
      );
      const { desk } = await app.connect();
      await desk.tags.load({ after: (await desk.tags.load()).next });
      await app.sql("update tags set color = 'blue'; delete from tags where name = 'b'");
      await desk.tags.load({ where: { color: "red" } });
      expect(desk.tags.list().map(({ name, color }) => `${name} ${color}`)).toEqual([
        "urgent blue",
        "a blue",
        "c blue",
      ]);
    });

    it("stays when it has moved to a parent that was not included", async () => {
      const app = await start();
      const { desk } = await app.loaded();
      await app.sql("update comments set ticket_id = 2");
      await desk.tickets.load({ where: { id: 1 }, include: ["comments"] });
      expect(desk.comments.get(1)).toMatchObject({ ticketId: 2 });
    });

    it("costs no second request where it can only have been deleted", async () => {
      const app = await start();
      const { desk, network } = await app.loaded();
      await app.sql("delete from tickets where id < 3");
      await desk.tickets.load({ where: { id: 1 } });
      await desk.tickets.load();
      expect([ids(desk.tickets.list()), network.log.length]).toEqual([[3], 3]);
    });
  });

  describe("a new row whose save's reply is overtaken", () => {
    /** The most that each of the two new rows has been listed at any moment. */
    function addAndCount(desk, watcher = desk) {
      const most = [0, 0];
      watcher.subscribe(() => {
        most[0] = Math.max(most[0], watcher.tickets.list({ where: { title: "Modem" } }).length);
        most[1] = Math.max(most[1], watcher.tags.list({ where: { name: "new" } }).length);
      });
      desk.tags.add({ ticketId: desk.tickets.add({ title: "Modem" }).id, name: "new" });
      return most;
    }

    it.each(["tickets", "tags"])("by a load of %s shows once", async (set) => {
      const { desk, network } = await (await start()).loaded();
      const most = addAndCount(desk);
      const reply = network.holdReply("submit");
      const saving = desk.submit();
      await reply.answered;
      const { rows } = await desk[set].load();
      expect([most, rows]).toEqual([[1, 1], desk[set].list()]);
      reply.release();
      expect((await saving).saved).toHaveLength(2);
    });

    it("by a pull in another process shows once", async () => {
      const [app, storage] = [await start(synced), memoryStorage()];
      const saver = await app.loaded({ storage: unannounced(storage) });
      const puller = await app.connect({ storage: unannounced(storage) });
      const most = addAndCount(saver.desk, puller.desk);
      await saver.desk.flush();
      puller.network.once("pull", async (send) => {
        saver.network.dropReply("submit");
        await failureOf(saver.desk.submit());
        return send();
      });
      await puller.desk.sync();
      expect([most, states(puller.desk)]).toEqual([[1, 1], []]);
    });

    it("does not fail the load if the server has no receipts to ask for", async () => {
      const { desk, network } = await (await start()).loaded();
      desk.tickets.add({ title: "Modem" });
      network.dropReply("submit");
      await failureOf(desk.submit());
      network.once("receipt", () => new Response("No", { status: 404 }));
      expect([(await desk.tickets.load()).rows.length, states(desk)]).toEqual([4, ["sent"]]);
    });

    it("is not mistaken for someone else's while its request is still on the way", async () => {
      const app = await start();
      const { desk, network } = await app.loaded();
      const [left, arrives] = [deferred(), deferred()];
      network.once("submit", (send) => {
        left.resolve();
        return arrives.promise.then(send);
      });
      desk.tickets.add({ title: "Modem" });
      const saving = desk.submit();
      await left.promise;
      await app.sql("insert into tickets (id, title) values (40, 'Modem')");
      await desk.tickets.load();
      expect(desk.tickets.list({ where: { title: "Modem" } })).toHaveLength(2);
      arrives.resolve();
      await saving;
      expect(network.messages("submit")).toHaveLength(1);
    });
  });
});
