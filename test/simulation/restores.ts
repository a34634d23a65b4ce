// Some seeds have a second half, in which the database is backed up and restored while the users work. A restore loses
// saves, so the marks prove nothing there. What must still hold is that sync resumes and that every cache converges.

/** Lets `step` run, with a backup or a restore now and then. Gives the number of restores. */
export async function workThroughRestores({ world, wire, devices, random, trace }, step) {
  // Loaded only here, since not every driver's runtime has better-sqlite3.
  const { backUp } = await import("../support/backup.js");
  trace("Backups and restores begin.");
  world.history.stopJudging();
  wire.isPerfect = false;
  for (const device of devices) device.startSync();

  let restores = 0;
  for (let rounds = random.pick([1, 2, 3]); rounds > 0; rounds--) {
    trace("backup");
    const restore = await backUp(world.database);
    for (let steps = random.pick([10, 30, 60]); steps > 0; steps--) await step();
    trace("restore");
    wire.loseSubmits();
    await restore();
    restores++;
    if (random.chance(50)) await wire.restart();
    for (let steps = random.pick([0, 10, 30]); steps > 0; steps--) await step();
  }
  // The memo that shows who still pulls must not get a lost row's key, under which a parked edit would hide it.
  await world.database.sql("update sqlite_sequence set seq = seq + 1000 where name = 'memos'");
  return restores;
}
