import { type MouseEvent, type ReactElement, useState } from "react";
import { counted } from "../../devtools/cells.js";
import type { ChangesetView, RowView, WriterView } from "../../devtools/edit-views.js";
import type { Paged } from "../../devtools/paging.js";
import { Badge, EDIT_WORDS, Empty, Failure, Pager, Rows, type Tone, type WithModel } from "./parts.js";

const TONES: Record<ChangesetView["standing"], Tone> = {
  queued: "plain",
  sent: "busy",
  waiting: "plain",
  conflict: "warn",
  refused: "bad",
  stuck: "bad",
};

const shortId = (id: string): string => id.slice(0, 8);

export function QueueTab({ model, changesets }: WithModel & { changesets: Paged<ChangesetView> }): ReactElement {
  if (changesets.total === 0)
    return <Empty title="The queue is empty">Turn on Offline and save something, to see a changeset wait here.</Empty>;
  return (
    <div className="cards">
      {changesets.items.map((changeset) => (
        <Changeset key={changeset.slot} model={model} changeset={changeset} />
      ))}
      <Pager model={model} list="queue" of={changesets} />
    </div>
  );
}

function Changeset({ model, changeset }: WithModel & { changeset: ChangesetView }): ReactElement {
  const { id, slot, standing, writer, age, attempts, error, waitsFor, rows } = changeset;
  const [isAsking, setAsking] = useState(false);
  const act = (event: MouseEvent, action: "retry" | "discard"): void => {
    // The card may go, and would take the keyboard's place with it.
    event.currentTarget.closest<HTMLElement>("[role=tabpanel]")?.focus({ preventScroll: true });
    void model[action](id);
  };
  const facts = [writer, age && `sealed ${age}`, counted(attempts, "attempt")];
  return (
    <article className="card" data-tone={TONES[standing]} aria-label={`Changeset ${shortId(id)}`}>
      <div className="card-head">
        <Badge tone={TONES[standing]}>{standing}</Badge>
        <code title={id}>{shortId(id)}</code>
        <span className="facts">
          {facts.filter(Boolean).join(" · ")}
          {waitsFor.length > 0 && ` · waits for ${waitsFor.map(shortId).join(", ")}`}
        </span>
        <button type="button" onClick={(event) => act(event, "retry")}>
          Retry
        </button>
        <button
          type="button"
          data-danger={isAsking}
          onClick={(event) => (isAsking ? act(event, "discard") : setAsking(true))}
          onBlur={() => setAsking(false)}
        >
          {isAsking ? "Discard for good?" : "Discard"}
        </button>
      </div>
      {error && <Failure error={error} />}
      <Rows model={model} list={slot} rows={rows} words={EDIT_WORDS} />
    </article>
  );
}

export function EditorsTab({ model, writers }: WithModel & { writers: Paged<WriterView> }): ReactElement {
  if (writers.total === 0)
    return (
      <Empty title="No open edits">Each editor shows here, with its edits beside the rows that they began from.</Empty>
    );
  return (
    <div className="cards">
      {writers.items.map(({ id, name, isOpen, rows }) => (
        <article key={id} className="card" data-tone={rows.total > 0 ? "busy" : "plain"} aria-label={name}>
          <div className="card-head">
            <Badge tone={rows.total > 0 ? "busy" : "plain"}>{rows.total > 0 ? "edited" : "clean"}</Badge>
            <strong>{name}</strong>
            <span className="facts">
              {counted(rows.total, "row")}
              {!isOpen && " · kept, and not open in this tab"}
            </span>
          </div>
          {rows.total > 0 && <Rows model={model} list={id} rows={rows} words={EDIT_WORDS} />}
        </article>
      ))}
      <Pager model={model} list="editors" of={writers} />
    </div>
  );
}

export function ConflictsTab({ model, conflicts }: WithModel & { conflicts: Paged<RowView> }): ReactElement {
  if (conflicts.total === 0)
    return <Empty title="No conflicts">A save of a row that someone else has changed stops here.</Empty>;
  return (
    <div className="cards">
      <div className="card" data-tone="warn">
        <Rows model={model} list="conflicts" rows={conflicts} words={["Original", "Current", "Store", "overlap"]} />
      </div>
    </div>
  );
}
