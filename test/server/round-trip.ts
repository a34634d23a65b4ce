import { defineEntity, defineService } from "ifmatch/server";
import { expect } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { WRITABLE } from "./changes.js";

/**
 * Takes columns through the generated client as values and as tokens. `types` has `[column, one, another]` by field.
 * `extras` is whatever else drizzle-kit must create.
 */
export async function expectRoundTrips(d, types, extras = {}) {
  const part = (at) => Object.fromEntries(Object.entries(types).map(([name, entry]) => [name, entry[at]]));
  const [first, second] = [part(1), part(2)];
  const nulls = Object.fromEntries(Object.keys(types).map((name) => [name, null]));
  const things = d.table("things", { id: d.id(), note: d.text(), ...part(0) });
  const service = defineService("lab", { things: defineEntity("Thing", things, { concurrencyCheck: true }) });
  const app = await startApp(d, { ...extras, things }, service.rules("things", { allow: WRITABLE }));
  const [ann, bob] = [await app.client(), await app.client()];
  ann.things.add({ id: 1, ...first });
  await ann.submit();

  let note = 0;
  for (const [now, next] of [
    [first, second],
    [second, nulls],
    [nulls, first],
  ]) {
    expect((await bob.things.load()).rows).toEqual([{ id: 1, note: note ? `${note}` : null, ...now }]);
    bob.things.update(bob.things.get(1), { note: `${++note}` });
    await bob.submit();

    await ann.things.load();
    ann.things.update(ann.things.get(1), next);
    expect((await ann.submit()).saved[0].row).toEqual({ id: 1, note: `${note}`, ...next });

    bob.things.update(bob.things.get(1), { note: "stale" });
    const [conflict] = (await failureOf(bob.submit())).conflicts;
    expect([...conflict.fields].sort()).toEqual(Object.keys(types).sort());
    expect(conflict.store).toEqual({ id: 1, note: `${note}`, ...next });
    conflict.resolve("StoreWins");
  }
  return { ...app, things };
}
