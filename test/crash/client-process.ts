import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createClient } from "ifmatch/client";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { marksIn, SECRET, SETS } from "../simulation/marks.js";
import { Random } from "../simulation/random.js";
import { User } from "../simulation/user.js";
import { answers, until } from "../support/until.js";
import { fuse } from "./fuse.js";

const { description, url, headers, file, journal, name, seed } = JSON.parse(process.argv[2]);
const { beforeCommit, afterCommit } = fuse();
// Straight to a file, so that the account of what the user did outlives the process.
const witness = (...event) => appendFileSync(journal, `${JSON.stringify(event)}\n`);

const disk = sqliteStorage(file);
async function open() {
  const connection = await disk.open();
  async function write(expected, batch) {
    const isQueueWrite = batch.modifications.some(([, value]) => /"(queued|sent)"/.test(value));
    const isAnswer = batch.notices.length > 0;
    if (isQueueWrite || isAnswer) beforeCommit();
    const isWritten = await connection.write(expected, batch);
    if (isWritten) witness("stored", marksIn(batch.modifications.join()));
    if (isQueueWrite || isAnswer) afterCommit();
    return isWritten;
  }
  return { ...connection, write };
}

async function inspected(...request) {
  const response = await fetch(...request);
  const text = await response.text();
  if (text.includes(SECRET)) process.nextTick(() => assert.fail("An excluded value was on the wire"));
  return new Response(text, response);
}

const client = await createClient(description, { url, headers, fetch: inspected, storage: { ...disk, open } });
const user = new User(client, name, { habits: { sets: SETS }, random: new Random(seed) }, witness);
let isFinishing = false;
process.on("message", (message) => {
  isFinishing ||= message.finish;
});
process.send("ready");

// Without a limit, the queue would grow for as long as the machine takes to start a server.
const ACTS_WHILE_OFFLINE = 20;
for (let offlineActs = 0; !isFinishing; await nextTurn()) {
  await user.act();
  if (client.status.isOnline || ++offlineActs < ACTS_WHILE_OFFLINE) continue;
  await until(() => answers(url), "the server is back");
  offlineActs = 0;
}
await user.drain();
await user.sync();
process.send(Object.fromEntries(SETS.map((set) => [set, client[set].list()])));
