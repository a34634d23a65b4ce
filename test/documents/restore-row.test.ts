import { describe, expect, it } from "vitest";
import { CLIENT_INTERNALS } from "../../dist/client/client-set.js";
import { restoreRow } from "../../dist/client/edit/restore-row.js";
import { dialects } from "../support/dialects.js";
import { booksOn, conflictsOf, edit, loaded, screenOf, storedIn } from "./books.js";

describe.each(dialects)("taking back one's own soft delete on $name", (d) => {
  async function removed(name, id, save) {
    const app = await booksOn(d, { isSoft: true }).start();
    const client = await loaded(app);
    const [before, row] = [screenOf(client), client[name].get(id)];
    client[name].remove(row);
    await client[save]?.();
    const { state } = client[CLIENT_INTERNALS].link;
    return { app, client, before, restore: () => restoreRow(state.client, state.sets.get(name), row) };
  }

  it.each(
    ["submit", "enqueue", "nothing"].flatMap((save) => [
      ["invoices", 1, save],
      ["lines", 3, save],
    ]),
  )("brings back a row of %s (%i) after %s, with its children", async (name, id, save) => {
    const { app, client, before, restore } = await removed(name, id, save);
    restore();
    expect(client[name].get(id)).toBeDefined();
    await client.submit();
    expect([await storedIn(app), screenOf(client)]).toEqual([before, before]);
    edit(client.lines, 3, { qty: 2 });
    await client.submit();
  });

  it("takes a further edit along, and is cancelled by removing the row again", async () => {
    const { app, client, restore } = await removed("invoices", 1, "submit");
    restore();
    client.invoices.remove(client.invoices.get(1));
    expect(client.hasChanges).toBe(false);
    restore();
    edit(client.invoices, 1, { title: "Back" });
    await client.submit();
    expect(await storedIn(app)).toMatchObject({ title: "Back", lines: { length: 3 } });
  });

  it("conflicts if someone has written the row since, and then keeps what they wrote", async () => {
    const { app, client, restore } = await removed("invoices", 1, "submit");
    await app.sql("update invoices set title = 'In the bin' where id = 1");
    restore();
    (await conflictsOf(client))[0].resolve("Merge");
    await client.submit();
    expect((await storedIn(app)).title).toBe("In the bin");
  });
});
