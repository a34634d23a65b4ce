import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SETS } from "../simulation/marks.js";
import { model } from "../simulation/model.js";
import { Random } from "../simulation/random.js";
import { World } from "../simulation/world.js";
import { cleanUp, onCleanup, scratchFolder } from "../support/cleanup.js";
import { generatedModule } from "../support/generated.js";
import { as } from "../support/listen.js";
import { freePort } from "../support/postgres-server.js";
import { until } from "../support/until.js";

const MOST_EVENTS_BEFORE_A_KILL = 30;

/** Kills a real server and a real client in turn, and holds the outcome to the simulation's assertions. */
export async function crashes(d, seed, kills, trace = () => {}) {
  try {
    return await new Promise((resolve, reject) => run(d, seed, kills, trace, reject).then(resolve, reject));
  } catch (cause) {
    throw new Error(`Crash seed ${seed} on ${d.name}: ${cause.message}`, { cause });
  } finally {
    await cleanUp();
  }
}

async function start(script, settings, fail) {
  const child = fork(new URL(script, import.meta.url), [JSON.stringify(settings)], {
    execArgv: ["--import", "tsx"],
    silent: true,
  });
  const errors = [];
  child.stderr.on("data", (chunk) => errors.push(chunk));
  child.stdout.on("data", () => child.kill("SIGKILL"));
  const ended = once(child, "close").then(([, signal]) => {
    if (signal !== "SIGKILL") fail(new Error(`${script} ended by itself:\n${errors.join("")}`));
  });
  onCleanup(() => child.kill("SIGKILL") && ended);
  await once(child, "message");
  return { child, ended };
}

async function run(d, seed, kills, trace, fail) {
  const [random, definition, folder, port] = [new Random(seed), model(d), scratchFolder(), await freePort()];
  const world = await World.create(d, definition, random);
  const journal = join(folder, "journal");
  const { service: description } = await generatedModule(definition.service);
  const url = `http://127.0.0.1:${port}/trpc`;
  const shared = { description, url, headers: as({ id: "a", team: 1 }), file: join(folder, "client.sqlite"), journal };
  const starters = {
    server: () => start("./server-process.ts", { dialect: d.name, address: world.database.address, port }, fail),
    client: (life) => start("./client-process.ts", { ...shared, name: `a${life}`, seed: `${seed}.${life}` }, fail),
  };

  const journalLength = () => readFileSync(journal, "utf8").split("\n").length;
  let read = 0;
  /** Only while nothing can commit: what the user did comes first, then the audit, then what the user was told. */
  async function check() {
    const lines = readFileSync(journal, "utf8").split("\n").slice(read, -1);
    read += lines.length;
    const events = lines.map((line) => JSON.parse(line));
    const replay = (test) =>
      events.filter(([event]) => test(event)).map(([event, ...details]) => world.history[event]("a", ...details));
    for (const line of lines) trace(line);
    replay((event) => event !== "acknowledged");
    await world.audit(["a"]);
    replay((event) => event === "acknowledged");
  }

  appendFileSync(journal, "");
  const running = { server: await starters.server(), client: await starters.client(0) };
  const counts = { "server kills": 0, "client kills": 0 };
  for (let life = 1; life <= kills; life++) {
    const victim = life % 2 ? "server" : "client";
    const due = journalLength() + random.below(MOST_EVENTS_BEFORE_A_KILL);
    await until(() => journalLength() >= due, "the user has done some more");
    running[victim].child.send({ kill: ["before", "during", "after"][(seed + life) % 3] });
    await running[victim].ended;
    counts[`${victim} kills`]++;
    if (victim === "client") appendFileSync(journal, '["crashed"]\n');
    else {
      await check();
      for (let writes = 0; writes < 5; writes++) await world.meddle(SETS);
    }
    running[victim] = await starters[victim](life);
  }

  running.client.child.send({ finish: true });
  const [rows] = await once(running.client.child, "message");
  await check();
  await world.expectConverged("the client", 1, (set) => rows[set]);
  if (d.name === "sqlite")
    assert.deepEqual(await world.database.sql("pragma integrity_check"), [{ integrity_check: "ok" }]);
  return { ...counts, edits: await world.finish() };
}
