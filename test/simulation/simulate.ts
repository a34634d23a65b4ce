import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { cleanUp, onCleanup } from "../support/cleanup.js";
import { driver } from "../support/drivers.js";
import { clientFactory } from "../support/generated.js";
import { Clock } from "./clock.js";
import { Device } from "./device.js";
import { drain, endFaults, expectSyncToResume } from "./ending.js";
import { SETS } from "./marks.js";
import { model } from "./model.js";
import { Random } from "./random.js";
import { workThroughRestores } from "./restores.js";
import { promptChannels } from "./tabs.js";
import { mergeTallies, TALLIES } from "./tallies.js";
import { filtersOf, hasEditors, hasLibrary, hasRestores, softSetsOf, variantOf } from "./variants.js";
import { Wire } from "./wire.js";
import { World } from "./world.js";

const STEPS = 200;
/** More writers need more time, and fewer devices, to meet each other. */
const STEPS_WITH_EDITORS = 350;
const models = new Map();

/** Runs one seed and gives its counts. A failure names the seed, and `trace` gets every step on the way. */
export async function simulate(d, seed, trace = () => {}) {
  const { BroadcastChannel } = globalThis;
  globalThis.BroadcastChannel = promptChannels();
  let watchdog: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      watchdog = setTimeout(() => reject(new Error("A call never ended")), 110_000);
      run(d, seed, trace, reject).then(resolve, reject);
    });
  } catch (cause) {
    throw new Error(`Seed ${seed} on ${d.name}: ${cause.message}`, { cause });
  } finally {
    clearTimeout(watchdog);
    globalThis.BroadcastChannel = BroadcastChannel;
    await cleanUp();
  }
}

/** Each seed has a character of its own: with few sets in play, edits meet more often. */
function habitsOf(random, seed) {
  const sets = { all: SETS, tree: ["folders", "docs"], pair: [random.pick(SETS), random.pick(SETS)] };
  // What editors add to conflicts shows in a composition, and in the sets that delete softly.
  Object.assign(sets, { document: ["notes", "steps"], soft: ["notes", "steps", "tags", "memos"] });
  const [document, soft] = hasEditors(seed) ? [40, variantOf(seed) === "soft" ? 100 : 0] : [0, 0];
  return {
    sets: sets[random.weighted({ all: 20, tree: 20, pair: 60, document, soft })],
    isAlone: random.chance(20) && !hasEditors(seed),
    hasEditors: hasEditors(seed),
    hasLongQueues: random.chance(5),
    hasTallies: seed % 3 === 0,
  };
}

async function run(d, seed, trace, fail) {
  const variant = variantOf(seed);
  const [name, filters] = [`${d.name} ${variant} ${hasLibrary(seed)}`, filtersOf(variant)];
  if (!models.has(name)) models.set(name, model(d, {}, softSetsOf(variant), hasLibrary(seed)));
  const { service } = models.get(name);
  const [random, clock, create] = [new Random(seed), new Clock(), await clientFactory(service)];
  const world = await World.create(d, models.get(name), random, hasEditors(seed));
  // Where links are not synced, a client often has not loaded the one that it is about to make or remove.
  if (hasLibrary(seed)) await world.openLibrary(random.chance(50));
  const { library } = world;
  onCleanup(clock.install(new Random(`${seed} jitter`)));
  const wire = new Wire(service, world, random, trace, fail);
  await wire.restart();
  onCleanup(() => wire.close());

  const habits = habitsOf(random, seed);
  const choices = [...SETS, ...TALLIES].map((set) => [set, !filters[set] || { where: filters[set].where }]);
  const counts = {};
  const shared = {
    count: (name) => {
      counts[name] = (counts[name] ?? 0) + 1;
    },
    create: (device, options) =>
      create({ ...options, syncSets: { ...Object.fromEntries(choices), ...library?.syncSets(device) } }),
    library,
    wire,
    clock,
    history: world.history,
    random,
    habits,
    trace,
  };
  const tabCounts = habits.hasEditors ? [1, 2] : [1, 1, 2];
  const devices = [...(habits.isAlone ? "a" : habits.hasEditors ? "ab" : "abc")].map(
    (name, at) => new Device(name, at === 2 ? random.pick([1, 2]) : 1, random.pick(tabCounts), shared),
  );
  onCleanup(async () => {
    for (const device of devices) device.stopSync();
    await settle();
  });
  wire.isPerfect = true;
  for (const device of devices) {
    const background = random.pick([undefined, undefined, { live: true }, { live: false }]);
    await device.setUp({
      hasSynced: habits.isAlone || random.chance(90),
      background: background && { ...background, onConflict: mergeTallies },
    });
  }
  wire.isPerfect = false;
  for (const device of devices) device.startSync();

  const scene = {
    world,
    wire,
    clock,
    devices,
    filters,
    random,
    habits,
    trace,
    fail,
    faultiness: random.pick([0, 10, 30]),
  };
  for (let count = 0; count < (habits.hasEditors ? STEPS_WITH_EDITORS : STEPS); count++) {
    await step(scene);
    await settle();
    if (habits.isAlone) expectNoConflict(wire);
    for (const { name, tabs } of library ? devices : [])
      for (const { client } of tabs) library.orders.expectFreshScans(name, client);
  }
  await endFaults(scene);
  await expectSyncToResume(scene);
  await drain(scene);
  if (habits.isAlone) expectNoConflict(wire);
  if (library) counts["judged links"] = await library.links.finish();
  counts.edits = await world.finish();
  if (hasRestores(seed) && d.name === "sqlite" && !driver) {
    counts.restores = await workThroughRestores(scene, () => step(scene).then(() => settle()));
    await endFaults(scene);
    await expectSyncToResume(scene);
    await drain(scene);
  }
  return { ...wire.counts, ...counts };
}

async function step({ world, wire, clock, devices, random, habits, trace, fail, faultiness }) {
  const device = random.pick(devices);
  const writing = random.pick(devices.filter(({ writes }) => writes.length > 0));
  const isFrozen = device.tabs.some(({ gate }) => gate.isFrozen);
  const event = random.weighted({
    ...{ act: 60, network: wire.packets.length > 0 ? 90 : 0, disk: writing ? 120 : 0, time: 6 },
    ...{
      meddle: habits.isAlone ? 0 : 5,
      crash: habits.hasEditors ? 1 : 2,
      reload: habits.hasEditors ? 1 : 0,
      prune: mayPrune(habits) ? 1 : 0,
      restart: 1,
      freeze: 1,
      thaw: isFrozen ? 10 : 0,
    },
    session: device.session.user === device.session.owner ? 1 : 20,
  });
  if (event === "act") return void device.act().catch(fail);
  if (event === "network") return wire.step(faultiness);
  if (event === "disk") return writing.writes.shift()();
  if (event === "meddle") return trace(`sql ${await world.meddle(habits.sets)}`);
  if (event === "session") return trace(`The session on ${device.name} ${device.changeSession()}`);
  trace(`${event} ${device.name}`);
  if (event === "time") return clock.advance(random.pick([300, 300, 5_000, 5_000, 70_000]));
  return event === "prune" || event === "restart" ? wire[event]() : device[event]();
}

/** A pruned receipt has no token but a timestamp, so a row that is checked by value may then conflict with its own save. */
const mayPrune = ({ isAlone, sets }) => !isAlone || !sets.some((set) => set === "cards" || set === "sheets");

/** The sets that triggers, cascades and handlers write. With only batches, a save does not tell its client of those rows. */
const WITH_SIDE_EFFECTS = ["folders", "docs", "notes", "steps", "cards"];

/** A user who is alone meets only one conflict: an edit of a row that their own cascade took is kept, and shown. */
function expectNoConflict({ conflicts }) {
  for (const { kind, set, key } of conflicts.splice(0)) {
    if (driver?.onlyBatches && WITH_SIDE_EFFECTS.includes(set)) continue;
    const isOrphanedEdit = kind === "update-delete" && (set === "docs" || set === "folders");
    assert(isOrphanedEdit, `A user who was alone met a conflict: ${kind} on ${set} ${Object.values(key)}`);
  }
}
