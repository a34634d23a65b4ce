import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { type DevtoolsSnapshot, TABS, type Tab, type View } from "../../devtools/devtools-observer.js";
import { CacheTab } from "./cache-tab.js";
import { ConflictsTab, EditorsTab, QueueTab } from "./edit-tabs.js";
import { Badge, Failure, figure, type Tone, type WithModel } from "./parts.js";
import { SyncTab } from "./sync-tab.js";

interface Props extends WithModel {
  readonly snapshot: DevtoolsSnapshot;
}

type Open = NonNullable<DevtoolsSnapshot["open"]>;

/** In percent of the window's height. */
const HEIGHT = { first: 50, least: 20, most: 95, step: 5 };

/** The one word that says most about the client. */
function summaryOf({ status, isOffline }: DevtoolsSnapshot): [string, Tone] {
  if (isOffline || !status.isOnline) return ["offline", "warn"];
  if (status.error || status.storageError) return ["failing", "bad"];
  if (status.activity !== "idle") return [status.activity, "busy"];
  return [status.isLive ? "live" : "online", "good"];
}

/** The panel, or while that is closed its button. */
export function Frame({ model, snapshot }: Props): ReactElement {
  const { open, service, status } = snapshot;
  const [word, tone] = summaryOf(snapshot);
  const [height, setHeight] = useState(HEIGHT.first);
  const frame = useRef<HTMLElement>(null);
  const hasToggled = useRef(false);
  const toggle = (): void => {
    hasToggled.current = true;
    model.setOpen(!open);
  };
  // The button that was pressed has gone. A panel that is open from the start leaves the keyboard where it is.
  useEffect(() => {
    if (hasToggled.current) frame.current?.querySelector<HTMLElement>(".launcher, [aria-selected=true]")?.focus();
    hasToggled.current = false;
  });
  const label = `ifmatch devtools for ${service}`;
  const waiting = status.queued + status.parked;

  if (!open)
    return (
      <aside ref={frame} aria-label={label}>
        <button type="button" className="launcher" aria-expanded={false} onClick={toggle}>
          <Mark /> ifmatch <Badge tone={tone}>{word}</Badge>
          {waiting > 0 && <Badge tone={status.parked > 0 ? "bad" : "plain"}>{figure(waiting)} pending</Badge>}
        </button>
      </aside>
    );
  const error = status.storageError ?? status.error;
  return (
    <aside
      ref={frame}
      className="panel"
      aria-label={label}
      style={{ height: `${height}vh` }}
      onKeyDown={({ key }) => key === "Escape" && toggle()}
    >
      <Grip height={height} onResize={setHeight} />
      <div className="bar">
        <span className="brand">
          <Mark /> ifmatch <span className="service">{service}</span> <Badge tone={tone}>{word}</Badge>
        </span>
        <Tabs model={model} open={open} />
        <span className="switches">
          <Switch label="Offline" isOn={snapshot.isOffline} onChange={(isOn) => model.setOffline(isOn)} />
          <Switch
            label="Lose next reply"
            isOn={snapshot.losesNextReply}
            onChange={(isOn) => model.loseNextReply(isOn)}
          />
          <button type="button" className="close" aria-label="Close the devtools" onClick={toggle}>
            ×
          </button>
        </span>
      </div>
      {error && <Failure error={error} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it */}
      <div key={open.view.tab} id="view" role="tabpanel" aria-labelledby={open.view.tab} tabIndex={0}>
        <TabContent model={model} snapshot={snapshot} view={open.view} />
      </div>
      <output>{snapshot.notice}</output>
    </aside>
  );
}

function TabContent({ model, snapshot, view }: Props & { readonly view: View }): ReactElement {
  switch (view.tab) {
    case "queue":
      return <QueueTab model={model} changesets={view.changesets} />;
    case "editors":
      return <EditorsTab model={model} writers={view.writers} />;
    case "conflicts":
      return <ConflictsTab model={model} conflicts={view.conflicts} />;
    case "cache":
      return <CacheTab model={model} view={view} />;
    case "sync":
      return <SyncTab status={snapshot.status} synced={view.synced} requests={view.requests} />;
  }
}

function Tabs({ model, open: { view, counts } }: WithModel & { readonly open: Open }): ReactElement {
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = TABS.indexOf(view.tab);
    const places: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 };
    const place = places[event.key];
    if (place === undefined) return;
    const tab = TABS.at(place) as Tab;
    event.preventDefault();
    model.showTab(tab);
    event.currentTarget.querySelector<HTMLElement>(`#${tab}`)?.focus();
  };
  return (
    <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button
          key={tab}
          id={tab}
          type="button"
          role="tab"
          aria-selected={tab === view.tab}
          aria-controls="view"
          tabIndex={tab === view.tab ? 0 : -1}
          onClick={() => model.showTab(tab)}
        >
          {tab.replace(/./, (first) => first.toUpperCase())}{" "}
          {!!counts[tab] && <span className="count">{figure(counts[tab])}</span>}
        </button>
      ))}
    </div>
  );
}

function Switch({
  label,
  isOn,
  onChange,
}: {
  label: string;
  isOn: boolean;
  onChange(isOn: boolean): void;
}): ReactElement {
  return (
    <button type="button" role="switch" aria-checked={isOn} onClick={() => onChange(!isOn)}>
      {label}
    </button>
  );
}

/** The panel's top edge, which a pointer drags and the arrow keys move. */
function Grip({ height, onResize }: { height: number; onResize(height: number): void }): ReactElement {
  const resize = (to: number): void => onResize(Math.round(Math.min(Math.max(to, HEIGHT.least), HEIGHT.most)));
  return (
    <hr
      tabIndex={0}
      aria-label="The panel's height"
      aria-valuenow={height}
      aria-valuemin={HEIGHT.least}
      aria-valuemax={HEIGHT.most}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(100 - (100 * clientY) / window.innerHeight);
      }}
      onKeyDown={(event) => {
        if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
        event.preventDefault();
        resize(height + (event.key === "ArrowUp" ? HEIGHT.step : -HEIGHT.step));
      }}
    />
  );
}

function Mark(): ReactElement {
  return (
    <svg className="mark" viewBox="0 0 20 20" aria-hidden="true">
      <rect width="20" height="20" rx="6" />
      <path d="M6 7.5h8M6 12.5h8" />
    </svg>
  );
}
