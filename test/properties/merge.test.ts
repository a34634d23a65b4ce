import { eq } from "drizzle-orm";
import fc from "fast-check";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { sqlite as d } from "../support/dialects.js";
import { runs } from "../support/runs.js";

const FIELDS = ["text", "count", "json"];
const values = {
  text: fc.constantFrom(null, "", "a"),
  count: fc.constantFrom(null, 0, 1),
  json: fc.constantFrom(null, { a: 1, b: 2 }, { b: 2, a: 1 }, { a: 2 }),
};
const [row, patch] = [fc.record(values), fc.record(values, { requiredKeys: [] })];
const same = (a, b) => JSON.stringify(a, ["a", "b"]) === JSON.stringify(b, ["a", "b"]);
const changed = (from, to) => FIELDS.filter((field) => !same(from[field], to[field]));
const only = (fields, source) => Object.fromEntries(fields.map((field) => [field, source[field]]));

const rows = d.table("rows", { id: d.id(), text: d.text(), count: d.integer(), json: d.json(), version: d.integer() });

describe.each([
  ["a timestamp", { fields: { version: { timestamp: true } } }, () => true],
  ["every value", { concurrencyCheck: true }, (theirs) => theirs.length > 0],
  [
    "changed values",
    { concurrencyCheck: "whenChanged" },
    (theirs, mine) => theirs.some((field) => mine.includes(field)),
  ],
])("any two edits of a row that is guarded by %s", (_, options, mustConflict) => {
  const service = defineService("pad", { rows: defineEntity("Row", rows, options) }).rules("rows", {
    allow: ["update"],
  });

  it("end as the resolution says", async () => {
    const app = await startApp(d, { rows }, service);
    const pad = await app.client();
    const resolutions = fc.constantFrom("Merge", "Merge", "ClientWins", "StoreWins");
    const property = fc.asyncProperty(
      row,
      patch,
      patch,
      row,
      resolutions,
      async (base, myPatch, theirPatch, chosen, resolution) => {
        const [mine, theirs] = [
          { ...base, ...myPatch },
          { ...base, ...theirPatch },
        ];
        const [myFields, theirFields] = [changed(base, mine), changed(base, theirs)];
        fc.pre(myFields.length > 0);
        const { id } = app.db
          .insert(rows)
          .values({ ...base })
          .returning()
          .get();
        pad.rows.update((await pad.rows.load({ where: { id } })).rows[0], myPatch);
        app.db.update(rows).set(theirs).where(eq(rows.id, id)).run();

        let expected = { ...theirs, ...only(myFields, mine) };
        if (mustConflict(theirFields, myFields)) {
          const [conflict] = (await failureOf(pad.submit())).conflicts;
          const overlap = changed(mine, theirs).filter(
            (field) => myFields.includes(field) && theirFields.includes(field),
          );
          expect(conflict).toMatchObject({ fields: theirFields, overlap });
          if (overlap.length > 0) expect(() => conflict.resolve("Merge")).toThrow(overlap.join(", "));
          conflict.resolve(resolution, resolution === "Merge" ? only(overlap, chosen) : undefined);
          expected = { Merge: { ...expected, ...only(overlap, chosen) }, ClientWins: mine, StoreWins: theirs }[
            resolution
          ];
        }
        await pad.submit();
        expect(only(FIELDS, app.db.select().from(rows).where(eq(rows.id, id)).get())).toEqual(expected);
        expect(only(FIELDS, pad.rows.get(id))).toEqual(expected);
      },
    );
    await fc.assert(property, runs(120));
  });
});
