import { memoryStorage } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { edit, helpdesk, until } from "../client/desk.js";
import { observed, storages, unannounced } from "../storage/storages.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { deferred } from "../support/network.js";

const submits = (...tabs) => tabs.map(({ network }) => network.messages("submit").length);

describe.each(dialects)("tabs on $name", (d) => {
  const { start, synced } = helpdesk(d);

  /** Two clients that hear nothing of each other until one of them writes. */
  async function strangers() {
    const [app, storage] = [await start(synced), memoryStorage()];
    const one = await app.loaded({ storage: unannounced(storage) });
    return { app, one, other: await app.connect({ storage: unannounced(storage) }) };
  }

  it.each(storages)("share offline edits through $name, even simultaneous ones, and send them once", async (kind) => {
    const [app, storage] = [await start(synced), kind.create()];
    const tabs = [await app.loaded({ storage }), await app.connect({ storage })];
    const [{ desk: one }, { desk: other }] = tabs;
    const draft = one.tickets.add({ title: "Modem" });
    edit(one.tickets, 1, { title: "One's" });
    edit(other.tickets, 1, { note: "Other's" });
    for (const { desk } of tabs) desk.tickets.actions.raise(desk.tickets.get(2), 1);
    await until(other, () => other.tickets.get(draft));
    other.comments.add({ ticketId: draft.id, body: "Slow" });
    await until(one, () => one.comments.list().length === 2);
    expect(one.tickets.list()).toEqual(other.tickets.list());

    const heard = new Promise((resolve) => other.onSettled(resolve));
    const { id } = await one.submit();
    expect([(await heard).id, submits(...tabs), other.hasChanges]).toEqual([id, [1, 0], false]);
    expect(other.tickets.list()).toMatchObject([{ title: "One's", note: "Other's" }, { priority: 3 }, {}, {}]);
    other.tickets.update(draft, { priority: 2 });
    await other.submit();
    expect(await app.column("select priority from tickets where title = 'Modem'")).toEqual([2]);
  });

  it("leave the work to one, and another takes over when it closes", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    const [leader, follower] = [await app.loaded({ storage }), await app.connect({ storage })];
    for (const { desk } of [leader, follower]) desk.startSync();
    const { desk } = follower;
    const save = async (text) => {
      desk.events.add({ text });
      await desk.enqueue();
      await until(desk, () => !desk.hasChanges && desk.status.isLive);
    };
    await save("Sent by the leader");
    await app.sql("update tickets set title = 'Pulled' where id = 1");
    await until(desk, () => desk.tickets.get(1).title === "Pulled");
    expect(follower.network.log).toEqual([]);

    await leader.desk.close();
    await save("Sent by its successor");
    expect([submits(leader, follower), (await app.sql("select * from events")).length]).toEqual([[1, 1], 2]);
  });

  it("do not trust the stream of a leader that died without a word", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    const { desk } = await app.loaded({ storage });
    const leader = new BroadcastChannel(storage.name);
    leader.postMessage({ isLive: true });
    await until(desk, () => desk.status.isLive).finally(() => leader.close());
    const { syncedAt } = desk.status;
    desk.startSync({ live: false, pollInterval: 5 });
    await until(desk, () => desk.status.syncedAt !== syncedAt);
    expect(desk.status.isLive).toBe(false);
    await app.sql("update tickets set title = 'Polled' where id = 1");
    await until(desk, () => desk.tickets.get(1).title === "Polled");
  });

  it("show one tab's conflict in another, which can resolve it", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    const [{ desk: one }, { desk: other }] = [await app.loaded({ storage }), await app.connect({ storage })];
    edit(one.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set priority = 7");
    await failureOf(one.submit());
    await until(other, () => other.conflicts.length > 0);
    other.conflicts[0].resolve("Merge");
    await until(one, () => one.conflicts.length === 0);
    expect((await one.submit()).saved).toMatchObject([{ row: { title: "Mine", priority: 7 } }]);
  });

  it("apply a changeset once when two processes with no common lock both send it", async () => {
    const { app, one, other } = await strangers();
    const settled = vi.fn();
    one.desk.onSettled(settled);
    one.desk.events.add({ text: "Once" });
    const reply = one.network.holdReply("submit");
    const saving = one.desk.submit();
    await reply.answered;
    await other.desk.sync();
    reply.release();
    expect([(await saving).saved.length, submits(one, other), settled.mock.calls.length]).toEqual([1, [1, 1], 1]);
    expect([one.desk.events.list(), one.desk.hasChanges]).toEqual([await app.sql("select * from events"), false]);
  });

  it("put an edit after the changeset that another has sealed and saved meanwhile", async () => {
    const { app, one, other } = await strangers();
    const draft = one.desk.tickets.add({ title: "Modem" });
    edit(one.desk.tickets, 1, { title: "First" });
    await one.desk.flush();
    await other.desk.sync();
    await one.desk.submit();
    edit(other.desk.tickets, 1, { title: "Second" });
    other.desk.tickets.update(draft, { priority: 2 });
    await other.desk.submit();
    const stored = await app.column("select title || priority from tickets order by id");
    expect(stored).toEqual(["Second1", "Scanner1", "Router1", "Modem2"]);
  });

  it("keep a child that was added during its new parent's save, while another was writing", async () => {
    const [app, shared] = [await start(synced), memoryStorage()];
    const slow = observed(unannounced(shared));
    const { desk, network } = await app.loaded({ storage: slow });
    const { desk: other } = await app.connect({ storage: unannounced(shared) });
    const draft = desk.tickets.add({ title: "Modem" });
    const [reply, disk] = [network.holdReply("submit"), deferred()];
    const saving = desk.submit();
    await reply.answered;
    slow.beforeWrite = () => disk.promise;
    desk.steps.add({ ticketId: draft.id, label: "Dial" });
    reply.release();
    await until(desk, () => desk.status.queued === 0);
    other.events.add({ text: "Crossing" });
    await other.flush();
    disk.resolve();
    await saving;
    await desk.submit();
    expect(await app.column("select label from steps where ticket_id <> 1")).toEqual(["Dial"]);
  });

  it("do not revive, by a slow load, a row whose tombstone another has pulled", async () => {
    const { app, one, other } = await strangers();
    await app.sql("insert into events (id, text) values (1, 'Brief')");
    const reply = other.network.holdReply("load");
    const loading = other.desk.events.load();
    await reply.answered;
    await app.sql("delete from events");
    await one.desk.sync();
    reply.release();
    await loading;
    await other.desk.sync();
    expect(other.desk.events.list()).toEqual([]);
  });

  it("are not told that the network failed when one closes during a request", async () => {
    const [app, storage] = [await start(synced), memoryStorage()];
    const [closing, { desk }] = [await app.connect({ storage }), await app.connect({ storage })];
    const reply = closing.network.holdReply("pull");
    const syncing = failureOf(closing.desk.sync());
    await Promise.all([reply.answered, until(desk, () => desk.status.activity === "pulling")]);
    await Promise.all([closing.desk.close(), syncing]);
    await until(desk, () => desk.status.activity === "idle");
    expect(desk.status).toMatchObject({ isOnline: true, error: null });
  });

  it("report an edit that cannot follow the other's, at the next flush", async () => {
    const { one, other } = await strangers();
    one.desk.tags.add({ ticketId: 2, name: "new", weight: 1 });
    await one.desk.flush();
    other.desk.tags.add({ ticketId: 2, name: "new", weight: 2 });
    await other.desk.sync();
    expect(other.desk.status.storageError.code).toBe("STORAGE");
    expect((await failureOf(other.desk.flush())).message).toMatch(/crossed with another tab's/);
    expect(other.desk.tags.list({ where: { ticketId: 2 } })).toMatchObject([{ weight: 1 }]);
  });
});
