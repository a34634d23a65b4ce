import { describe, expect, it } from "vitest";
import { ResolverObserver } from "../../dist/client/observers/resolver/resolver-observer.js";
import { startDesk } from "../react/desk.js";
import { failureOf } from "../support/app.js";
import { bind } from "./bind.js";

async function inConflict() {
  const given = await startDesk();
  given.edit(1, { title: "Mine" });
  await given.sql("update tickets set title = 'Theirs', priority = 5");
  await failureOf(given.desk.submit());
  const resolver = new ResolverObserver();
  return { ...given, resolver, bound: bind(resolver, given.desk.conflicts[0]) };
}

describe("a resolver's observer", () => {
  it("merges with a choice that was made in the same event", async () => {
    const { desk, resolver, bound, stored } = await inConflict();
    const { undecided, choose, resolve } = bound.now;
    expect(resolver.getSnapshot(desk.conflicts[0])).toBe(bound.now);
    choose("title", "own", "Ours");
    expect([undecided, bound.now.undecided, resolve("Merge")]).toEqual([["title"], [], true]);
    await desk.submit();
    expect(await stored(1)).toEqual({ title: "Ours", priority: 5 });
  });

  it("keeps a choice while the conflict changes, until one of its values does", async () => {
    const { desk, resolver, bound, edit } = await inConflict();
    bound.now.choose("title", "mine");
    const undecided = () => resolver.getSnapshot(desk.conflicts[0]).undecided;
    edit(1, { dueAt: new Date(0) });
    expect(undecided()).toEqual([]);
    edit(1, { title: "Mine again" });
    expect(undecided()).toEqual(["title"]);
  });

  it("shows why a resolution failed, for that conflict alone", async () => {
    const { desk, resolver, bound, edit } = await inConflict();
    expect(bound.now.resolve("Merge")).toBe(false);
    expect(bound.now.error.message).toContain("title");
    edit(1, { title: "Mine again" });
    expect(resolver.getSnapshot(desk.conflicts[0]).error).toBeNull();
  });
});
