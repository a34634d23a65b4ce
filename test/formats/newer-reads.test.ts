import { expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { releases } from "./releases.js";
import { clientOf, needsServerOf, padDatabase, serverOf, today } from "./versions.js";

const [d] = dialects;

it.each(releases)("says why a server of $name gives no aggregate and no counts", async (release) => {
  needsServerOf(release, d);
  const { client } = await clientOf(today, await serverOf(release, await padDatabase(d)));
  const long = { id: { in: Array.from({ length: 400 }, (_, at) => at) } };
  for (const where of [{}, long]) {
    const error = await failureOf(client.notes.aggregate({ where, count: true }));
    expect([error.code, error.message]).toEqual(["SETUP", expect.stringContaining("older ifmatch")]);
  }
  const error = await failureOf(client.notes.load({ counts: ["steps"] }));
  expect([error.code, error.message]).toEqual(["BAD_REQUEST", expect.stringContaining("counts")]);
});
