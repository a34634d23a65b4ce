import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit, helpdesk } from "./desk.js";
import { library } from "./library.js";

describe.each(dialects)("a value that the user did not change, on $name", (d) => {
  const start = library(d);
  const stored = async (app) => (await app.sql("select title, body, status from docs order by id desc"))[0];

  describe.each([
    ["the draft", (draft) => draft],
    ["a copy of the draft", (draft) => ({ ...draft })],
  ])("in %s", (_, held) => {
    it.each([
      ["open", async () => {}],
      ["queued", (client) => client.enqueue()],
      ["saved", (client) => client.submit()],
    ])("is not stored over a SQL default when the insert is %s", async (_, advance) => {
      const { app, client } = await start();
      const draft = held(client.docs.add({ folderId: 1, title: "a" }));
      await advance(client);
      client.docs.update(draft, { ...draft, title: "b" });
      await client.submit();
      expect(await stored(app)).toEqual({ title: "b", body: null, status: "new" });
    });
  });

  it("is not stored over a default by a form that names only its own fields", async () => {
    const { app, client } = await start();
    const draft = client.docs.add({ folderId: 1, title: "a" });
    client.docs.update(draft, { title: "b", status: draft.status });
    await client.submit();
    expect(await stored(app)).toMatchObject({ title: "b", status: "new" });
  });

  it("differs from a field that the user filled in and then emptied", async () => {
    const { app, client } = await start();
    const draft = client.docs.add({ folderId: 1, title: "a" });
    for (const status of ["x", ""]) client.docs.update(draft, { ...draft, status });
    await client.submit();
    expect(await stored(app)).toMatchObject({ status: "" });
  });

  it("does not undo what the user's action did", async () => {
    const app = await helpdesk(d).start();
    const { desk } = await app.loaded();
    const form = { ...desk.tickets.get(1) };
    desk.tickets.actions.raise(form, 4);
    await desk.submit();
    desk.tickets.update(form, { ...form, title: "Mine" });
    await desk.submit();
    expect(desk.tickets.get(1)).toMatchObject({ title: "Mine", priority: 5 });
  });

  it.each([
    ["pending", async () => {}],
    ["saved", (client) => client.submit()],
  ])("does not undo a %s edit that the user made beside the form", async (_, advance) => {
    const { app, client } = await start();
    const form = client.docs.get(2);
    edit(client.docs, 2, { body: "Beside" });
    await advance(client);
    client.docs.update(form, { ...form, title: "Mine" });
    await client.submit();
    expect(await stored(app)).toMatchObject({ title: "Mine", body: "Beside" });
  });

  it.each([
    ["its whole row", (form, title) => ({ ...form, title })],
    ["one field", (_, title) => ({ title })],
  ])("differs from a saved edit that a form takes back by handing in %s", async (_, patch) => {
    const { app, client } = await start();
    const form = client.docs.get(2);
    for (const title of ["Mine", form.title]) {
      client.docs.update(form, patch(form, title));
      await client.submit();
    }
    expect(await stored(app)).toMatchObject({ title: "Second" });
  });

  it("differs from a value that was put into a copy of the row", async () => {
    const { app, client } = await start();
    client.docs.add({ folderId: 1, title: "a" });
    const { saved } = await client.submit();
    const copy = { ...saved[0].row, status: "" };
    client.docs.update(copy, copy);
    await client.submit();
    expect(await stored(app)).toMatchObject({ status: "" });
  });
});

describe.each(dialects)("a stand-in in a row whose receipt was pruned, on $name", (d) => {
  const start = library(d);

  it.each([
    ["changed", "update docs set body = 'Theirs' where title = 'a'"],
    ["deleted", "delete from docs where title = 'a'"],
  ])("is not stored by ClientWins after the row was %s", async (_, theirs) => {
    const { app, client, network, column } = await start();
    const draft = client.docs.add({ folderId: 1, title: "a" });
    network.dropReply("submit");
    await failureOf(client.submit());
    await app.sql(theirs);
    await app.host.prune({ before: new Date(8e15) });
    client.docs.update(draft, { title: "b" });
    await client.submit({ onConflict: "ClientWins" });
    expect(await column("select status from docs where title = 'b' and body is null")).toEqual(["new"]);
  });
});
