import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { cleanUp, onCleanup } from "../support/cleanup.js";
import { clientFactory } from "../support/generated.js";
import { Device, promptChannels } from "./device.js";
import { SETS } from "./marks.js";
import { model } from "./model.js";
import { Random } from "./random.js";
import { Wire } from "./wire.js";
import { World } from "./world.js";

const STEPS = 200;
const models = new Map();

/** Runs one seed and gives its counts. A failure names the seed, and `trace` gets every step on the way. */
export async function simulate(d, seed, trace = () => {}) {
  const { BroadcastChannel } = globalThis;
  globalThis.BroadcastChannel = promptChannels();
  let watchdog: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      watchdog = setTimeout(() => reject(new Error("A call never ended")), 60_000);
      run(d, new Random(seed), trace, reject).then(resolve, reject);
    });
  } catch (cause) {
    throw new Error(`Seed ${seed} on ${d.name}: ${cause.message}`, { cause });
  } finally {
    clearTimeout(watchdog);
    globalThis.BroadcastChannel = BroadcastChannel;
    await cleanUp();
  }
}

async function run(d, random, trace, fail) {
  if (!models.has(d)) models.set(d, model(d));
  const { service } = models.get(d);
  const world = await World.create(d, models.get(d), random);
  const wire = Object.assign(new Wire(service, world, random, trace), { onFault: fail });
  await wire.restart();
  onCleanup(() => wire.close());

  // Each seed has a character of its own: with few sets in play, edits meet more often.
  const inPlay = random.chance(20) ? SETS : [random.pick(SETS), random.pick(SETS)];
  // A user who is alone must never meet a conflict. Cards sit out, since the database changes them when a note goes.
  const isAlone = random.chance(15);
  const sets = inPlay.map((set) => (isAlone && set === "cards" ? "sheets" : set));
  const faultiness = random.pick([0, 10, 30]);
  const shared = { create: await clientFactory(service), wire, history: world.history, random, sets, isAlone, trace };
  const devices = [...(isAlone ? "a" : "abc")].map(
    (name, at) => new Device(name, at === 2 ? random.pick([1, 2]) : 1, random.pick([1, 1, 2]), shared),
  );
  wire.isPerfect = true;
  for (const device of devices) {
    const { isSlow } = device;
    device.isSlow = false;
    await device.start();
    if (isAlone || random.chance(90)) await device.tabs[0].sync();
    device.isSlow = isSlow;
  }
  wire.isPerfect = false;

  for (let step = 0; step < STEPS; step++) {
    const device = random.pick(devices);
    const writing = random.pick(devices.filter(({ writes }) => writes.length > 0));
    const event = random.weighted({
      ...{ act: 60, network: wire.packets.length > 0 ? 90 : 0, disk: writing ? 120 : 0 },
      ...{ meddle: isAlone ? 0 : 5, crash: 2, prune: 1, restart: 1 },
    });
    if (event === "act")
      random
        .pick(device.tabs)
        .act((act) => trace(`${device.name} ${act}`))
        .catch(fail);
    else if (event === "network") await wire.step(faultiness);
    else if (event === "disk") writing.writes.shift()();
    else if (event === "meddle") trace(`sql ${await world.meddle(sets)}`);
    else {
      trace(`${event} ${device.name}`);
      if (event === "crash") await device.crash();
      else if (event === "prune") await wire.host.prune({ before: new Date(8e15) });
      else await wire.restart();
    }
    await settle();
    assert(!isAlone || wire.counts.conflicts === 0, "A user who was alone met a conflict");
  }

  trace("The faults stop.");
  for (const device of devices) device.isSlow = false;
  do {
    for (const device of devices) device.writes.shift()?.();
    if (wire.packets.length > 0) await wire.step(0);
    await settle();
  } while (wire.packets.length > 0);
  wire.isPerfect = true;
  for (const { tabs } of devices) await tabs[0].drain();
  for (const { name, team, tabs } of devices) {
    await tabs[0].sync();
    await settle();
    for (const { client } of tabs) await world.expectConverged(name, team, (set) => client[set].list());
  }
  return { ...wire.counts, edits: await world.finish() };
}
