import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { edit, helpdesk, ids } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { pulled } from "./pulled.js";

const [ANN, BOB] = [
  { id: "ann", team: 1 },
  { id: "bob", team: 2 },
];

describe.each(dialects)("scopes and users on $name", (d) => {
  const { start, scoped } = helpdesk(d);

  it("drops a row that leaves the scope, with its children, and brings one that enters", async () => {
    const app = await start(scoped);
    const { desk } = await app.loaded({ user: ANN });
    expect(ids(desk.tickets.list())).toEqual([1, 2]);
    await app.sql("update tickets set team = 3 - team where id in (1, 3)");
    await desk.sync();
    expect([ids(desk.tickets.list()), desk.steps.list()]).toEqual([[2, 3], []]);
    await app.sql("update tickets set team = 1");
    await desk.sync();
    expect(ids(desk.steps.list())).toEqual([1, 2]);
  });

  it("discloses no key of a row that the user could never see", async () => {
    const app = await start(scoped);
    const { desk, network } = await app.loaded({ user: ANN });
    pulled(network);
    await app.sql(`insert into tickets (id, title, team) values (8, 'Hidden', 2), (9, 'Brief', 2);
      insert into steps (id, ticket_id, label) values (7, 8, 'Hidden'); update tickets set team = 3 where id = 3;
      update tickets set id = 10 where id = 3; delete from tickets where id in (2, 9)`);
    await desk.sync();
    expect(pulled(network)).toMatchObject([{ rows: [[2]] }]);
  });

  it("downloads afresh when the user's scope changes, and keeps the edits", async () => {
    const app = await start(scoped);
    let user = ANN;
    const { desk } = await app.loaded({ headers: () => as(user) });
    edit(desk.tickets, 2, { title: "Mine" });
    user = { ...ANN, team: 2 };
    await desk.sync();
    expect([ids(desk.tickets.list()), desk.steps.list()]).toEqual([[2, 3], []]);
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ kind: "update-delete" }]);
  });

  it("never sends one user's queue as another's, and sends it when its owner is back", async () => {
    const [app, storage] = [await start(scoped), memoryStorage()];
    const { desk: ann } = await app.loaded({ storage, user: ANN });
    ann.events.add({ text: "Queued by Ann" });
    await ann.enqueue();
    edit(ann.tickets, 1, { title: "Ann's" });
    await ann.close();

    const { desk: bob } = await app.connect({ storage, user: BOB });
    await bob.sync();
    expect([ids(bob.tickets.list()), bob.events.list(), bob.hasChanges]).toEqual([[3], [], false]);
    bob.events.add({ text: "By Bob" });
    await bob.submit();
    bob.rejectChanges();
    await bob.close();
    expect(await app.column("select text from events")).toEqual(["By Bob"]);

    const { desk } = await app.loaded({ storage, user: ANN });
    expect(desk.tickets.list().map(({ title }) => title)).toEqual(["Ann's", "Scanner"]);
    expect(await app.column("select text from events order by id")).toEqual(["By Bob", "Queued by Ann"]);
  });

  it("notices that a queue's owner is back, though it has no set to pull", async () => {
    const app = await start(scoped);
    let user = ANN;
    const { desk } = await app.connect({ headers: () => as(user), syncSets: [] });
    await desk.tickets.load();
    desk.events.add({ text: "By Ann" });
    await desk.enqueue();
    for (user of [BOB, ANN]) await desk.sync();
    expect(await app.column("select text from events")).toEqual(["By Ann"]);
  });

  it("tells a submit that another user has signed in", async () => {
    const app = await start(scoped);
    let user = ANN;
    const { desk } = await app.loaded({ headers: () => as(user) });
    desk.events.add({ text: "By Ann" });
    user = BOB;
    expect((await failureOf(desk.submit())).code).toBe("WRONG_USER");
    expect([await app.sql("select * from events"), desk.tickets.list()]).toEqual([[], []]);
  });

  it("gives a changeset an owner before its first attempt, so that no one else can retry it", async () => {
    const app = await start(scoped);
    let user = ANN;
    const { desk, network } = await app.connect({ headers: () => as(user) });
    desk.events.add({ text: "Once" });
    network.dropReply("submit");
    await failureOf(desk.submit());
    for (user of [BOB, ANN]) await desk.sync();
    expect([await app.column("select text from events"), desk.hasChanges]).toEqual([["Once"], false]);
  });

  it("does not read a slow reply for the previous user", async () => {
    const app = await start(scoped);
    let user = ANN;
    const { desk, network } = await app.loaded({ headers: () => as(user) });
    const reply = network.holdReply("load");
    const loading = failureOf(desk.tickets.load());
    await reply.answered;
    user = BOB;
    await desk.sync();
    reply.release();
    expect([(await loading).code, ids(desk.tickets.list())]).toEqual(["WRONG_USER", [3]]);
  });
});
