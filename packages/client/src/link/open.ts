import { IfmatchError, type ServiceDescription } from "#protocol";
import { type ConnectionOptions, Transport } from "../net/transport.js";
import { State } from "../state/state.js";
import { type ClientStorage, storageError } from "../storage/storage.js";
import { Link } from "./link.js";
import { Persistence } from "./persistence.js";
import { StatusBoard, type SyncStatus } from "./status.js";
import { Tabs } from "./tabs.js";

/** What tabs tell each other: that the storage has news, how the sending tab fares, or that a new tab wants to know. */
type Message =
  | "written"
  | "hello"
  | (Partial<Omit<SyncStatus, "error">> & { error?: Pick<IfmatchError, "code" | "message"> | null });

/** Reads the storage, and connects a client's parts. It needs no network. */
export async function openLink(
  service: ServiceDescription,
  options: ConnectionOptions & { readonly storage?: ClientStorage },
): Promise<{ link: Link; close(): Promise<void> }> {
  const transport = new Transport(service.name, options);
  const { storage } = options;
  const connection = await storage?.open().catch((cause: unknown) => {
    throw storageError(cause);
  });
  const tabs = new Tabs(storage?.name);
  const persistence =
    connection &&
    new Persistence(connection, {
      onWritten: () => tabs.tell("written"),
      onError: (error) => status.set({ storageError: error }, false),
    });
  const state = new State(service, persistence);
  const status: StatusBoard = new StatusBoard(state);
  const close = async (): Promise<void> => {
    status.onChange = undefined;
    tabs.close();
    await persistence?.close();
  };

  status.onChange = ({ isRunning: _, isOnline, error, ...shared }) => {
    const health = {
      ...(isOnline !== undefined && { isOnline }),
      ...(error !== undefined && { error: error && { code: error.code, message: error.message } }),
    };
    // Closing aborts this tab's requests, which says nothing of the network.
    tabs.tell({ ...shared, ...(!state.isClosed && health) } satisfies Message);
  };
  const onMessage = (message: Message): void => {
    if (message === "written") persistence?.refresh().catch(() => {});
    else if (message !== "hello") {
      const { error, ...shared } = message;
      status.set(
        { ...shared, ...(error !== undefined && { error: error && new IfmatchError(error.code, error.message) }) },
        false,
      );
    } else if (status.current.isRunning) {
      const { isOnline, isLive, syncedAt } = status.current;
      if (syncedAt || !isOnline) tabs.tell({ isOnline, isLive, syncedAt } satisfies Message);
    }
  };
  const opening = persistence?.attach(state);
  tabs.onMessage = (message) => onMessage(message as Message);
  await opening?.catch(async (error: unknown) => {
    await close();
    throw error;
  });
  tabs.tell("hello");
  return { link: new Link(state, status, transport, tabs, persistence), close };
}
