import { describe, expect, it } from "vitest";
import { Random } from "../simulation/random.js";
import { dialects } from "../support/dialects.js";
import { runs } from "../support/runs.js";
import { tenantsOn } from "./tenants.js";

const { seed, numRuns } = runs(40);
/** With fewer, too few streams may be concerned for the test to mean anything. */
const steps = Math.max(numRuns, 40);
const STATUSES = ["open", "closed", "held"];

function anyRequest(random) {
  const sets = ["notes", "folders", "files", "tags"].filter(() => random.chance(50));
  const anyFilter = () =>
    random.pick([{ status: random.pick(STATUSES) }, { NOT: { status: "open" } }, { status: null }, { id: { gt: 3 } }]);
  const filtered = sets.filter((set) => set !== "folders" && random.chance(60));
  return { sets, filters: Object.fromEntries(filtered.map((set) => [set, anyFilter()])) };
}

function anyWrite(random) {
  const [id, team] = [random.below(6) + 1, random.below(3) + 1];
  const status = random.pick(["null", ...STATUSES.map((each) => `'${each}'`)]);
  const table = random.pick(["notes", "notes", "files", "tags"]);
  const unlessTaken = "on conflict do nothing";
  return random.pick([
    `insert into notes (id, team, status) values (${id}, ${team}, ${status}) ${unlessTaken}`,
    `insert into folders (id, team) values (${id}, ${team}) ${unlessTaken}`,
    `insert into files (id, folder, status) select ${id}, id, ${status} from folders where team = ${team} ${unlessTaken}`,
    `insert into tags (id, status) values (${id}, ${status}) ${unlessTaken}`,
    `insert into steps (id, note) select ${id}, id from notes where team = ${team} ${unlessTaken}`,
    `update ${table} set status = ${status} where id % 3 = ${id % 3}`,
    `update notes set team = ${team} where id = ${id}`,
    `update notes set gone = not gone where id = ${id}`,
    `update files set folder = (select min(id) from folders where team = ${team}) where id = ${id}`,
    `update tags set id = ${id} where id = ${team} and not exists (select 1 from tags where id = ${id})`,
    `update steps set body = ${status} where id % 2 = ${id % 2}`,
    `delete from ${random.pick([table, "steps", "folders"])} where id = ${id}`,
  ]);
}

describe.each(dialects)("after any writes on $name", (d) => {
  it.each([
    ["together", (service) => service],
    ["each as its caller", (service) => service.onTransaction(() => {})],
  ])("a stream is woken if its pull brings something, when streams are checked %s", async (how, adapt) => {
    const random = new Random(`${seed} ${how}`);
    const app = await tenantsOn(d, { servers: 2, adapt });
    const streams = [];
    async function join() {
      const stream = await app.listen(random.below(3) + 1, anyRequest(random), random.below(2));
      await stream.pull();
      streams.push(stream);
    }
    for (let count = 0; count < 10; count++) await join();

    let [concerned, spared] = [0, 0];
    for (let step = 0; step < steps; step++) {
      const writes = Array.from({ length: random.below(3) + 1 }, () => anyWrite(random));
      const woken = await app.wokenBy(async () => {
        for (const write of writes) {
          await app.sql(write);
          // Between a write and the check that follows it.
          if (streams.length < 16 && random.chance(10)) await join();
        }
      });
      for (const stream of streams) {
        const { rows, reset } = await stream.pull();
        const brings = reset || rows.rows.length > 0;
        if (brings) expect(woken, `${stream.user.id} at step ${step}: ${writes.join("; ")}`).toContain(stream);
        concerned += Number(brings);
        spared += Number(!woken.includes(stream));
      }
    }
    expect(concerned).toBeGreaterThan(steps / 2);
    expect(spared).toBeGreaterThan(concerned);
  });
});
