import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { existingDatabase, trigger, VERSION } from "../guest/existing.js";
import { column } from "../server/changes.js";
import { ROOT } from "../support/cleanup.js";
import { postgres as d } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";

const SCRIPT = join(ROOT, "test/postgres/tracing/traced-saves.mjs");

it("saves under OpenTelemetry's pg instrumentation, sends sqlcommenter's comment, and ends every span", async () => {
  needsUsualDriver(d);
  const database = await existingDatabase(
    d,
    `create table notes (id integer primary key, body text unique, ${VERSION}); create table heard (statement text);
    ${trigger(d, "hear", "after insert on notes", { statements: "insert into heard values (current_query());" })}`,
  );
  const options = JSON.stringify({ addSqlCommenterCommentToQueries: true });
  const { stdout } = await promisify(execFile)(process.execPath, [SCRIPT, database.address, options]);
  expect(JSON.parse(stdout)).toEqual({ outcomes: ["saved", "UNPROCESSABLE_CONTENT"], openSpans: 0 });
  expect(await column(database, "select statement from heard")).toEqual([expect.stringContaining("/*traceparent=")]);
});
