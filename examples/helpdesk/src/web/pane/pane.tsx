import { Devtools } from "ifmatch/react/devtools";
import { type ReactElement, use, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type Device, deviceOf } from "../device.js";
import { isDraft } from "../drafts.js";
import { NO_FILTER } from "../list/filter.js";
import { RecycleBin } from "../list/recycle-bin.js";
import { TicketList } from "../list/ticket-list.js";
import { hrefOf, type Route, type Screen } from "../routes.js";
import { NewTicket } from "../ticket/new-ticket.js";
import { TicketPage } from "../ticket/ticket-page.js";
import { AgentPicker } from "./agent-picker.js";
import { Conflicts } from "./conflicts.js";
import { PaneContext, type PaneTools } from "./context.js";
import { PendingChanges } from "./pending-changes.js";
import { OfflineSwitch, SyncFailure, SyncState } from "./sync-controls.js";
import { useNotice } from "./use-notice.js";
import { useOneTarget } from "./use-one-target.js";

interface Props {
  readonly routes: readonly Route[];
  readonly at: number;
}

/** One agent's help desk. */
export function Pane({ routes, at }: Props): ReactElement {
  const { agent } = routes[at] as Route;
  const device = use(deviceOf(agent));
  if (device instanceof Error) {
    return (
      <p className="empty" role="alert">
        This browser’s storage could not be opened. {device.message}
      </p>
    );
  }
  return <OpenPane routes={routes} at={at} device={device} />;
}

function OpenPane({ routes, at, device }: Props & { readonly device: Device }): ReactElement {
  const { agent, screen } = routes[at] as Route;
  const { desk, network, drafts } = device;
  const [notice, notify] = useNotice(desk, screen);
  // Kept here, so that the list is as it was left after a visit to a ticket.
  const [filter, setFilter] = useState(NO_FILTER);
  const body = useRef<HTMLDivElement>(null);
  const [discards, setDiscards] = useState(0);
  const onClickCapture = useOneTarget();
  // A ticket's page stays as it is when its draft is given a number.
  const page = typeof screen === "number" ? (drafts.nameOf(screen) ?? screen) : screen;
  const shown = useRef(page);

  useEffect(() => {
    desk.startSync();
    // A failure shows in the status, and background sync goes on trying.
    const unsubscribe = network.subscribe(() => void desk.sync().catch(() => {}));
    return () => {
      unsubscribe();
      desk.stopSync();
    };
  }, [desk, network]);

  // The link that was followed has gone with its screen, and would take the keyboard's place with it.
  useEffect(() => {
    if (shown.current !== page && document.activeElement === document.body) body.current?.focus();
    if (shown.current !== page) body.current?.scrollTo(0, 0);
    shown.current = page;
  }, [page]);

  const discardAll = async (): Promise<void> => {
    if (!confirm("Discard every change that has not been sent?")) return;
    // An editor's saves are the client's to drop only once it is closed, so the screen is first opened afresh.
    flushSync(() => setDiscards(discards + 1));
    body.current?.focus();
    // `useEditor` closes its editor in a microtask.
    await Promise.resolve();
    desk.rejectChanges();
    if (desk.pending.length > 0)
      alert("Some changes stay: they may have reached the server, or another tab has them open.");
  };

  const addressOf = (next: Screen): Screen =>
    typeof next === "number" && isDraft(next) ? (drafts.nameOf(next) ?? "list") : next;
  const tools: PaneTools = {
    ...device,
    agent,
    at,
    notify,
    focusPane: () => body.current?.focus(),
    hrefTo: (next) => hrefOf(routes.with(at, { agent, screen: addressOf(next) })),
  };
  return (
    <PaneContext value={tools}>
      <div className="pane-bar">
        <AgentPicker routes={routes} at={at} />
        <OfflineSwitch />
      </div>
      <div
        key={`${agent.id} ${discards}`}
        ref={body}
        className="pane-body"
        tabIndex={-1}
        onClickCapture={onClickCapture}
      >
        <SyncFailure />
        {/* Those of saves whose screens have gone. An open screen shows its own. */}
        <Conflicts of={desk} onDone={tools.focusPane} />
        {screen === "list" ? (
          <TicketList filter={filter} onFilter={setFilter} />
        ) : screen === "new" ? (
          <NewTicket />
        ) : screen === "bin" ? (
          <RecycleBin />
        ) : (
          <TicketPage key={page} address={screen} />
        )}
      </div>
      {/* It is always there, so that a notice covers nothing and moves nothing. */}
      <div className="status-bar">
        <SyncState />
        <output data-failure={notice?.isFailure}>{notice?.text}</output>
        <PendingChanges onDiscard={discardAll} />
      </div>
      <Devtools client={desk} position={at === 0 ? "left" : "right"} />
    </PaneContext>
  );
}
