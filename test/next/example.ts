import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanUp, onCleanup, ROOT, scratchFolder } from "../support/cleanup.js";
import { browse, build, press, see, serve } from "./next.js";

// Builds examples/next with no database, and drives it as two users.

const folder = join(ROOT, "examples/next");

async function edit(page, label, value) {
  await page.getByLabel(label).fill(value);
  await press(page, "Save");
}

try {
  const file = join(scratchFolder(), "tasks.sqlite");
  const env = { DATABASE_URL: `file:${file}` };
  const generated = join(folder, "src/board.gen.ts");
  const committed = readFileSync(generated, "utf8");
  onCleanup(() => writeFileSync(generated, committed));
  writeFileSync(generated, committed.replace("createBoardClient", "outOfDate"));
  await build(folder, env);
  assert.equal(readFileSync(generated, "utf8"), committed, "The build generates the client that is committed.");
  assert.equal(statSync(file, { throwIfNoEntry: false })?.size ?? 0, 0, "The build leaves the database alone.");

  const url = await serve(folder, ["start"], env);
  assert.match(await (await fetch(url)).text(), /<span>Book the hall/, "The list is in the server's HTML.");

  const { open, errors } = await browse();
  const [first, second] = [await open(url), await open(url)];
  for (const page of [first, second]) {
    await see(page, "Live");
    await see(page, "In all: 3 h");
    await press(page, "Edit");
  }

  // A refusal shows in the form. A save shows in the other window, and in this one's own query.
  await edit(first, "Hours", "41");
  await see(first, "Split a task that takes more than 40 hours.");
  await edit(first, "Hours", "5");
  await see(first, "In all: 6 h");
  await see(second, "Write the invitation (5 h)");

  // The other form was open meanwhile, so its save conflicts.
  await edit(second, "Title", "Print the invitation");
  await see(second, "This task has changed");
  await press(second, "Merge");
  await see(first, "Print the invitation (5 h)");
  await see(second, "In all: 6 h");

  await press(first, "Add a task");
  await edit(first, "Title", "Order the cake");
  await see(second, "Order the cake (1 h)");

  const isTo = (procedure) => (path) => path.endsWith(`.${procedure}`);
  assert.ok(first.requested.some(isTo("submit")) && !first.requested.some(isTo("load")), "No row is loaded twice.");
  assert.deepEqual(errors, []);
  console.log("The Next.js example works.");
} finally {
  await cleanUp();
}
