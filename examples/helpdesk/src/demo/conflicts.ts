import { chapter, check, say, showConflict } from "./narrate.js";
import { type Stage, submitIntoConflict, ticketOf } from "./stage.js";

export async function showConflicts({ connect, stored }: Stage): Promise<void> {
  const [a, b] = [await connect("a"), await connect("b")];
  await Promise.all([a.tickets.load(), b.tickets.load()]);

  chapter("Two agents edit one ticket");
  a.tickets.update(ticketOf(a, 7), { title: "Archive old mail", status: "waiting" });
  await a.submit();
  say("Agent A changes the title and the status of ticket 7, and saves.");
  b.tickets.update(ticketOf(b, 7), { title: "Raise the quota", priority: 4 });
  b.tickets.update(ticketOf(b, 11), { priority: 1 });
  b.comments.add({ ticketId: 7, body: "There is room on the server." });
  say("Agent B, who has not seen that, changes its title and priority, comments on it,");
  say("and lowers the priority of ticket 11, all in one changeset.");
  const conflict = await submitIntoConflict(b);
  showConflict(conflict);
  check("The save is stopped, and only the title overlaps.", conflict.overlap, ["title"]);

  chapter("The rest of that changeset was rolled back");
  check("Ticket 7 has Agent A's title.", (await stored(7)).title, "Archive old mail");
  check("The comment was not stored.", (await stored(7)).comments, []);
  check("Ticket 11, which had no conflict, is unchanged.", (await stored(11)).priority, 3);
  check("Agent B still has all three edits.", b.pending[0]?.changes.length, 3);

  chapter("Merge: each side's own edits survive");
  say('conflict.resolve("Merge", { title: "Archive, then raise it" })');
  conflict.resolve("Merge", { title: "Archive, then raise it" });
  await b.submit();
  check("Ticket 7 has the new title, A's status, B's priority and the comment.", await stored(7), {
    title: "Archive, then raise it",
    status: "waiting",
    priority: 4,
    comments: ["There is room on the server."],
  });
  check("The edit of ticket 11 went with it.", (await stored(11)).priority, 1);

  chapter("ClientWins: my whole row replaces theirs");
  a.tickets.update(ticketOf(a, 13), { status: "waiting" });
  await a.submit();
  b.tickets.update(ticketOf(b, 13), { title: "Recalibrate the labels" });
  say("Agent A changes the status of ticket 13, and Agent B its title.");
  (await submitIntoConflict(b)).resolve("ClientWins");
  await b.submit();
  const { title, status } = await stored(13);
  check("It has B's title, and A's status is undone.", [title, status], ["Recalibrate the labels", "open"]);

  chapter("StoreWins: my edit is dropped");
  a.tickets.update(ticketOf(a, 14), { title: "Access granted" });
  await a.submit();
  b.tickets.update(ticketOf(b, 14), { title: "Access refused" });
  say("Both change the title of ticket 14, and Agent A saves first.");
  (await submitIntoConflict(b)).resolve("StoreWins");
  const titles = [ticketOf(b, 14).title, (await stored(14)).title];
  check("Agent B and the server both have A's title.", titles, ["Access granted", "Access granted"]);
  check("Agent B has nothing left to send.", b.hasChanges, false);
}
