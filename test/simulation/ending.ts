// How a seed ends: the faults stop, sync must resume by itself, and then the users work their queues off.

import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { tolerate } from "./user.js";

const [TICK_MS, PATIENCE_MS] = [5_000, 600_000];
const MAX_DELIVERIES = 5_000;

/** Delivers all that is on its way, and all that follows from it while no time passes. */
async function deliverAll({ wire, devices }) {
  for (let count = 0; count === 0 || wire.packets.length > 0; count++) {
    assert(count < MAX_DELIVERIES, "The clients never stop asking");
    if (wire.packets.length > 0) await wire.step(0);
    for (const { writes } of devices) writes.shift()?.();
    await settle();
  }
}

export async function endFaults(scene) {
  scene.trace("The faults stop.");
  for (const device of scene.devices) {
    device.isSlow = false;
    device.session.user = device.session.owner;
    device.thaw();
  }
  await deliverAll(scene);
}

const isWaitingToSend = ({ pending }) => ["queued", "sent"].includes(pending[0]?.state);

/** With no call from the application, every tab that syncs in the background sends its queue and sees a new row. */
export async function expectSyncToResume(scene) {
  const { world, wire, clock, devices } = scene;
  const beacon = await world.addBeacon();
  // A changeset that can never be delivered needs its user, who rejects it in the drain.
  const running = devices.filter(({ name, background }) => background && !wire.proxy.hasBlocked(name));
  const isBehind = ({ client }) =>
    isWaitingToSend(client) || client.status.error || client.memos.list({ where: { origin: beacon } }).length === 0;
  for (let waited = 0; ; waited += TICK_MS) {
    const late = running.find(({ tabs }) => tabs.some(isBehind));
    if (!late) return;
    const status = late.tabs.find(isBehind).client.status;
    assert(waited < PATIENCE_MS, `Sync did not resume on ${late.name}: ${JSON.stringify(status)}`);
    clock.advance(TICK_MS);
    await settle();
    // On PostgreSQL the server looks at its log in real time.
    await world.database.sql("select 1");
    await deliverAll(scene);
  }
}

/** The editors see to their own saves, or they seal what they have and leave the rest to the client. */
async function drainDevice({ wire, habits, random }, { name, tabs }) {
  const [{ client, screens }] = tabs;
  const mayBeBlocked = wire.proxy.hasBlocked(name);
  if (!habits.hasEditors) return screens.user.drain({ mayBeBlocked });
  // The tabs may still take a guest for their user.
  await client.sync().catch(tolerate);
  await settle();
  screens.openKept();
  // Only the client can withdraw a save that is never delivered.
  if (mayBeBlocked || random.chance(40)) {
    for (const tab of tabs) {
      for (const user of tab.screens.editors) {
        while (user.client.validate().length > 0) assert(user.mend(), "No row shows the issue that validate found");
        await user.enqueue();
        await settle();
        tab.screens.close(user);
      }
    }
    await settle();
  }
  await screens.user.drain({ mayBeBlocked, editors: tabs.flatMap((tab) => tab.screens.editors) });
}

/** Every queue empties, and every tab then has the database's rows. */
export async function drain(scene) {
  const { world, wire, devices, filters } = scene;
  for (const device of devices) device.stopSync();
  await deliverAll(scene);
  wire.isPerfect = true;
  for (const device of devices) await drainDevice(scene, device);
  for (const { name, team, tabs } of devices) {
    await tabs[0].client.sync();
    await settle();
    // What a user has loaded from outside a filter stays on the device, and need not be current.
    const whereOf = (set) =>
      set === "steps" && filters.notes ? { note: { is: filters.notes.where } } : filters[set]?.where;
    for (const { client } of tabs) {
      await world.expectConverged(name, team, (set) => client[set].list({ where: whereOf(set) }), filters);
      await world.library?.expectConverged(name, client);
    }
  }
}
