import { join } from "node:path";
import type { IfmatchError } from "ifmatch/client";
import { sqliteStorage } from "ifmatch/client/sqlite";
import type { HelpdeskClient } from "../helpdesk.gen.js";
import { chapter, check, say, showConflict } from "./narrate.js";
import { type Stage, ticketOf } from "./stage.js";

export async function showOffline({ connect, stored, folder }: Stage): Promise<void> {
  let isOnline = true;
  const startLaptop = (): Promise<HelpdeskClient> =>
    connect("b", {
      storage: sqliteStorage(join(folder, "laptop.sqlite")),
      fetch: (input, init) => (isOnline ? fetch(input, init) : Promise.reject(new TypeError("There is no network."))),
    });

  chapter("Offline, across a restart");
  const before = await startLaptop();
  await before.sync();
  isOnline = false;
  say("Agent B syncs a laptop, loses the network, and edits and comments on ticket 17.");
  before.tickets.update(ticketOf(before, 17), { priority: 4 });
  before.comments.add({ ticketId: 17, body: "Written on the train." });
  await before.enqueue();
  const failure = await before.sync().catch((error: IfmatchError) => error.code);
  check("Sending fails, and the changeset stays in the queue.", [failure, before.status.queued], ["NETWORK", 1]);

  await before.close();
  const laptop = await startLaptop();
  say("The client is closed, and a new one is opened on the same file, still offline.");
  check("It has the edit and the queue.", [ticketOf(laptop, 17).priority, laptop.status.queued], [4, 1]);

  chapter("Back online");
  const office = await connect("a");
  await office.sync();
  office.tickets.update(ticketOf(office, 17), { title: "Booking times out" });
  await office.submit();
  say("Meanwhile, Agent A has changed that ticket's title.");
  isOnline = true;
  await laptop.sync();
  for (const conflict of laptop.conflicts) showConflict(conflict);
  check("The queued changeset is parked with one conflict.", [laptop.status.parked, laptop.conflicts.length], [1, 1]);

  say('No field overlaps, so conflict.resolve("Merge") needs no values.');
  laptop.conflicts[0]?.resolve("Merge");
  await laptop.sync();
  await office.sync();
  check("The server has both edits, and the comment once.", await stored(17), {
    title: "Booking times out",
    status: "open",
    priority: 4,
    comments: ["Written on the train."],
  });
  check("Both agents have the same tickets.", laptop.tickets.list(), office.tickets.list());
}
