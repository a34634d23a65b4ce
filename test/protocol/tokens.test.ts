import { describe, expect, it } from "vitest";
import { comparedTokens, tokenRoles } from "../../dist/protocol/internal.js";

const roles = tokenRoles({
  key: ["id"],
  fields: {
    id: { concurrencyCheck: true },
    version: { timestamp: true },
    price: { concurrencyCheck: true },
    title: { concurrencyCheck: "whenChanged" },
    body: { concurrencyCheck: "whenChanged", roundtripOriginal: true },
    owner: { roundtripOriginal: true },
    notes: {},
    $parentVersion: { concurrencyCheck: true },
  },
});
const ALWAYS = ["version", "price", "$parentVersion"];
const ALL = [...ALWAYS, "title", "body"];

describe("a set's tokens", () => {
  it("are sorted by their attributes, without the key", () => {
    expect(roles).toEqual({
      timestamp: "version",
      always: ALWAYS,
      whenChanged: ["title", "body"],
      tokens: ALL,
      ownTokens: ["version", "price", "title", "body"],
      sent: ["version", "price", "body", "owner", "$parentVersion"],
      originals: ["version", "price", "body", "owner", "$parentVersion", "title"],
    });
  });

  it.each([
    ["a delete", { op: "delete" }, ALL],
    ["a check", { op: "check" }, ALL],
    ["an update with an action", { actions: [{ name: "close" }] }, ALL],
    ["a guarded update", { isGuarded: true, values: { notes: "" } }, ALL],
    ["an update of a whenChanged field", { values: { body: null } }, [...ALWAYS, "body"]],
    ["an update of other fields", { values: { notes: "", owner: 1 } }, ALWAYS],
  ])("are compared for %s", (_, change, expected) => {
    expect(comparedTokens(roles, { op: "update", values: {}, actions: [], ...change })).toEqual(expected);
  });
});
