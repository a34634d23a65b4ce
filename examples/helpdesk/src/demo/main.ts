import { AGENT_HEADER } from "../agents.js";
import { explainFailure } from "../explain-failure.js";
import { createHelpdeskClient } from "../helpdesk.gen.js";
import { startServer } from "../server/server.js";
import { showConflicts } from "./conflicts.js";
import { showOffline } from "./offline.js";
import { makeScratch } from "./scratch.js";
import { type Stage, ticketOf } from "./stage.js";

const undo: (() => Promise<void>)[] = [];

async function tour(): Promise<void> {
  const scratch = await makeScratch(process.env.DATABASE_URL);
  undo.push(scratch.remove);
  const server = await startServer(scratch.address, 0);
  undo.push(server.close);
  console.log(`\nThe help desk is running at ${server.origin}, on ${scratch.description}.`);

  const connect: Stage["connect"] = async (agent, options) => {
    const url = `${server.origin}/trpc`;
    const desk = await createHelpdeskClient({ url, headers: { [AGENT_HEADER]: agent }, ...options });
    undo.push(desk.close);
    return desk;
  };
  const observer = await connect("lead");
  const stored: Stage["stored"] = async (id) => {
    await observer.tickets.load({ where: { id }, include: ["comments"] });
    const ticket = ticketOf(observer, id);
    const comments = observer.tickets.related(ticket, "comments").map(({ body }) => body);
    return { title: ticket.title, status: ticket.status, priority: ticket.priority, comments };
  };

  const stage: Stage = { folder: scratch.folder, connect, stored };
  await showConflicts(stage);
  await showOffline(stage);
  console.log('\nEvery check held. The "start" script shows the same in a browser.\n');
}

function fail(error: unknown): void {
  console.error(`\n${explainFailure(error)}`);
  process.exitCode = 1;
}

await tour().catch(fail);
for (const step of undo.reverse()) await step().catch(fail);
