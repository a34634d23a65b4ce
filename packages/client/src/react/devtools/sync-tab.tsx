import type { ReactElement } from "react";
import type { LoggedRequest } from "../../devtools/network-tap.js";
import type { SyncStatus } from "../../link/status.js";
import { Badge, Empty, Failure, figure, type Tone } from "./parts.js";

const TONES: Record<LoggedRequest["outcome"], Tone> = {
  waiting: "busy",
  answered: "good",
  ended: "plain",
  failed: "bad",
  lost: "warn",
  blocked: "warn",
};

interface Props {
  readonly status: SyncStatus;
  readonly synced: string;
  readonly requests: readonly LoggedRequest[];
}

export function SyncTab({ status, synced, requests }: Props): ReactElement {
  const { progress } = status;
  const facts = {
    Network: status.isOnline ? "online" : "offline",
    "Background sync": status.isRunning ? "running" : "stopped",
    Stream: status.isLive ? "live" : "none",
    Activity: progress ? `${status.activity}, ${figure(progress.received)} rows` : status.activity,
    "Last synced": synced,
    Queued: figure(status.queued),
    Parked: figure(status.parked),
    Revision: status.isOutdated ? "outdated" : "current",
  };
  return (
    <div className="split">
      <dl className="side status">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <div className="main scroll">
        {requests.length === 0 && <Empty title="No requests yet">The latest hundred show here.</Empty>}
        {requests.map((request) => (
          <Request key={request.number} request={request} />
        ))}
      </div>
    </div>
  );
}

function Request({ request }: { readonly request: LoggedRequest }): ReactElement {
  const { at, procedure, outcome, milliseconds, sent, received, error } = request;
  return (
    <details className="request">
      <summary>
        <time>{new Date(at).toTimeString().slice(0, 8)}</time>
        <code>{procedure}</code>
        <Badge tone={TONES[outcome]}>{outcome}</Badge>
        <span className="facts">{error?.message}</span>
        <span className="took">{milliseconds !== undefined && `${figure(milliseconds)} ms`}</span>
      </summary>
      {error && <Failure error={error} />}
      <dl>
        <dt>Sent</dt>
        <dd>{sent}</dd>
        <dt>Received</dt>
        <dd>{received ?? "–"}</dd>
      </dl>
    </details>
  );
}
