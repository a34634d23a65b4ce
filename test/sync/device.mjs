// A client in a process of its own. It does the step that its arguments name, reports, and waits to be killed.
import { sqliteStorage } from "ifmatch/client/sqlite";

const [generated, url, file, step] = process.argv.slice(2);
const { createDeskClient } = await import(generated);
const report = (message) => new Promise(() => process.send(message));
process.on("disconnect", () => process.exit());

let route = fetch;
const desk = await createDeskClient({ url, storage: sqliteStorage(file), fetch: (...call) => route(...call) });

if (step === "edit offline") {
  await desk.sync();
  route = () => Promise.reject(new TypeError("fetch failed"));
  const draft = desk.tickets.add({ title: "Modem" });
  await desk.enqueue();
  desk.comments.add({ ticketId: draft.id, body: "Slow" });
  desk.tickets.update(desk.tickets.get(1), { title: "Mine", note: "Offline" });
  await desk.enqueue();
  desk.events.add({ text: "Not sealed" });
  await desk.flush();
  await report(await desk.sync().catch(({ code }) => code));
} else if (step === "send, and die before the reply") {
  route = async (...call) => report((await fetch(...call)).status);
  await desk.sync();
} else if (step === "reconnect") {
  await desk.sync();
  await report(desk.conflicts.map(({ kind, overlap }) => ({ kind, overlap })));
} else {
  desk.conflicts[0].resolve("Merge", { title: "Ours" });
  await desk.submit();
  await desk.sync();
  await report([desk.hasChanges, desk.tickets.list(), desk.comments.list(), desk.events.list()]);
}
