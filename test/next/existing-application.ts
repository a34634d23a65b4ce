import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { blocksOf } from "../docs/blocks.js";
import { pack, shellIn } from "../package/npm.js";
import { cleanUp } from "../support/cleanup.js";
import { startPostgres } from "../support/postgres-server.js";
import { until } from "../support/until.js";
import { browse, build, press, see, serve } from "./next.js";

// Follows docs/existing-application.md in a new create-t3-app, on each database or on those that are named.
// KEEP names a folder to work in and leave. An app-sqlite or app-postgres that is there already is used as it is.

const BLOCKS = blocksOf("docs/existing-application.md");

function change(file, how) {
  writeFileSync(file, how(readFileSync(file, "utf8")));
}

function scaffold(root, dialect) {
  const name = `app-${dialect}`;
  if (!existsSync(join(root, name))) {
    const options = `--CI --noGit --noInstall --trpc --drizzle --appRouter --dbProvider ${dialect}`;
    shellIn(root)(`npx --yes create-t3-app@7.40.0 ${name} ${options}`);
    shellIn(join(root, name))("npm install --no-audit --no-fund");
  }
  // Its font would be fetched from Google.
  change(join(root, name, "src/app/layout.tsx"), (text) =>
    text.replace(/import \{ Geist \}.*|const geist = [^;]*;| className=\{geist.className\}/g, ""),
  );
  return join(root, name);
}

function applyDiff(folder, diff) {
  const [, file, hunks] = /^ \/\/ (\S+)\n(.*)$/s.exec(diff);
  for (const hunk of hunks.split("@@\n")) {
    const without = (sign) => hunk.replace(new RegExp(`^\\${sign}.*\n`, "gm"), "").replace(/^./gm, "");
    change(join(folder, file), (text) => {
      assert.ok(text.includes(without("+")), `${file} has no such lines:\n${hunk}`);
      return text.replace(without("+"), () => without("-"));
    });
  }
}

/** Does what the page's blocks say, apart from those for the other database. */
function follow(blocks, folder, dialect, tarball) {
  const other = dialect === "sqlite" ? /postgresStore/ : /sqliteStore|db\.sqlite/;
  for (const { language, code, file } of blocks.filter(({ code }) => !other.test(code))) {
    if (language === "sh")
      code
        .replace(/\S+\.tgz/, `"${tarball}"`)
        .trim()
        .split("\n")
        .forEach(shellIn(folder));
    else if (language === "diff") applyDiff(folder, code);
    else {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), code);
    }
  }
}

/** Each installed package's version. */
function versionsIn(folder) {
  const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
  return Object.fromEntries(Object.entries(packages).map(([path, { version }]) => [path, version]));
}

async function meetConflict(url, name) {
  const { open, errors } = await browse();
  const settled = async (address) => {
    const page = await open(address);
    await page.waitForLoadState("networkidle");
    return page;
  };
  const home = await settled(url);
  await home.getByPlaceholder("Title").fill(name);
  await press(home, "Submit");
  await see(home, `Your most recent post: ${name}`);

  const [first, second] = [await settled(`${url}/posts`), await settled(`${url}/posts`)];
  for (const [page, text, outcome] of [
    [first, `${name}, theirs`, "Saved."],
    [second, `${name}, mine`, "Someone else saved first."],
  ]) {
    await page.getByLabel("Name").last().fill(text);
    await page.getByRole("button", { name: "Save" }).last().click();
    await see(page, outcome);
  }
  await see(second, `${name}, theirs`);
  await press(second, "Keep mine");
  await see(second, "Saved.");
  assert.ok((await (await fetch(`${url}/posts`)).text()).includes(`value="${name}, mine"`), "The HTML has the save.");
  assert.deepEqual(errors, []);
}

async function untilGenerated(folder, text) {
  const hasText = () => readFileSync(join(folder, "src/blog.gen.ts"), "utf8").includes(text);
  await until(hasText, "next dev has generated the client again");
}

async function check(folder, dialect, tarball, postgres) {
  const before = versionsIn(folder);
  if (postgres)
    change(join(folder, ".env"), (text) => text.replace(/^DATABASE_URL=.*/m, `DATABASE_URL="${postgres.url}"`));
  follow(BLOCKS.slice(0, -1), folder, dialect, tarball);
  const after = versionsIn(folder);
  assert.deepEqual({ ...after, ...before }, after, "No dependency has changed.");
  assert.ok(!after["node_modules/pg"] && !after["node_modules/better-sqlite3"], "There is no second driver.");

  await meetConflict(await serve(folder, ["dev", "--turbo"]), "In development");
  change(join(folder, "src/server/service.ts"), (text) => text.replace('["update"] })', '["update"] }).sync()'));
  await untilGenerated(folder, "sync: true");
  await cleanUp();

  // The page's last block migrates a table that has triggers by now.
  follow(BLOCKS.slice(-1), folder, dialect, tarball);

  await postgres?.stop();
  rmSync(join(folder, "src/blog.gen.ts"));
  await build(folder, postgres ? {} : { DATABASE_URL: "file:./empty.sqlite" }).finally(() => postgres?.start());
  await meetConflict(await serve(folder, ["start"]), "In production");
}

const root = process.env.KEEP ?? mkdtempSync(join(tmpdir(), "ifmatch-t3-"));
try {
  const tarball = pack(root);
  for (const dialect of process.argv.length > 2 ? process.argv.slice(2) : ["sqlite", "postgres"]) {
    const folder = scaffold(root, dialect);
    const postgres = dialect === "postgres" ? await startPostgres() : undefined;
    try {
      await check(folder, dialect, tarball, postgres);
    } finally {
      await cleanUp();
      await postgres?.remove();
    }
    console.log(`The page leads to a resolved conflict on ${dialect}.`);
  }
} finally {
  if (!process.env.KEEP) rmSync(root, { recursive: true, force: true });
}
