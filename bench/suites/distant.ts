import { countTrips } from "../../test/support/trip-counter.js";
import { checked, type Seeded } from "../database.js";
import { enter, type Name } from "../entrant.js";
import { editsFor, figure, medians, quantile, table, timed, verdict } from "../measure.js";

const DELAY_MS = 20;
const RUNS = 41;
const ROWS = 10_000;
/** How many times faster a save with rules is to be. */
const TARGET = 1.5;

const PAIRS: readonly { readonly work: string; readonly theirs: Name; readonly ours: Name }[] = [
  { work: "No rules", theirs: "hand-written", ours: "ifmatch" },
  { work: "With rules", theirs: "hand-written with rules", ours: "ifmatch with rules" },
];

/** A save of one row, with PostgreSQL behind a relay that delays and counts each round trip. */
export async function distant(seed: (rows: number) => Promise<Seeded>): Promise<void> {
  const head = ["Work", "Hand-written (ms)", "Round trips", "ifmatch (ms)", "Round trips", "Times faster"];
  const row = table(`One row, with PostgreSQL ${DELAY_MS} ms away`, head);
  for (const { work, theirs, ours } of PAIRS) {
    const racers = await Promise.all(
      [theirs, ours].map(async (name) => {
        const database = await seed(ROWS);
        const relay = await countTrips(database.address, DELAY_MS);
        const entrant = await enter(name, { ...database, address: relay.url });
        return { entrant, relay, driver: await entrant.connect(), trips: [] as number[] };
      }),
    );
    const times = await medians(racers, RUNS, async ({ entrant, relay, driver, trips }, round) => {
      const edits = editsFor(1, round, "consecutive", ROWS);
      const save = await driver.prepare(edits);
      let time = 0;
      trips.push(
        await relay.during(async () => {
          time = await checked(entrant.database, edits, () => timed(save));
        }),
      );
      return time;
    });
    const ratio = (times[0] as number) / (times[1] as number);
    const cells = racers.flatMap(({ trips }, at) => [figure(times[at] as number), String(quantile(trips, 0.5))]);
    row(
      work,
      ...cells,
      ours.endsWith("rules") ? `${figure(ratio)} (${verdict(ratio >= TARGET, String(TARGET))})` : figure(ratio),
    );
    for (const { entrant, relay } of racers) await entrant.stop().finally(relay.close);
  }
}
