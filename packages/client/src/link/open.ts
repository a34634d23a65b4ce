import type { Merges, ServiceDescription } from "#protocol";
import { type ConnectionOptions, Transport } from "../net/transport.js";
import { State } from "../state/state.js";
import { type ClientStorage, storageError } from "../storage/storage.js";
import { Link } from "./link.js";
import { dropOlderRows } from "./older-rows.js";
import { adoptOwnerless, hasLostEdits } from "./owners.js";
import { Persistence } from "./persistence.js";
import { shareStatus } from "./share-status.js";
import { StatusBoard } from "./status.js";
import { Tabs } from "./tabs.js";

/** Reads the storage, and connects a client's parts. It needs no network. */
export async function openLink(
  service: ServiceDescription,
  options: ConnectionOptions & { readonly storage?: ClientStorage },
  merges: Merges | undefined,
): Promise<{ link: Link; close(): Promise<void> }> {
  const transport = new Transport(service.name, options);
  const { storage } = options;
  const connection = await storage?.open().catch((cause: unknown) => {
    throw storageError(cause);
  });
  const persistence =
    connection &&
    new Persistence(connection, {
      onWritten: () => tabs.tell("written"),
      onRead: () => link.custody.review(),
      onError: (error) => status.set({ storageError: error }, false),
    });
  const state = new State(service, persistence, merges);
  const status: StatusBoard = new StatusBoard(state);
  const tabs = new Tabs(storage?.name);
  const link: Link = new Link(state, status, transport, tabs, persistence);
  const close = async (): Promise<void> => {
    tabs.close();
    await persistence?.close();
  };

  const opening = persistence?.attach(state);
  const refresh = (): void => void link.refresh().catch(() => {});
  tabs.listen({
    onMessage: (message) => message === "written" && refresh(),
    // A frozen tab has heard of no writes.
    onPresence: (presence) => presence !== "frozen" && refresh(),
  });
  await opening?.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  if (hasLostEdits(state)) state.run(() => adoptOwnerless(state));
  dropOlderRows(state);
  await link.custody.settle();
  shareStatus(link);
  return { link, close };
}
