import { useLoad } from "ifmatch/react";
import type { ReactElement } from "react";
import type { BinnedTicket } from "../../helpdesk.gen.js";
import { usePane } from "../pane/context.js";
import { useSaving } from "../pane/use-saving.js";
import { BackLink } from "../ticket/back-link.js";
import { formatTime } from "../wording.js";

const DELETED = { where: { deletedAt: { isNull: false } }, orderBy: { deletedAt: "desc" }, take: 10 } as const;

/** The deleted tickets. They are not synced: the load follows the server while this screen is open. */
export function RecycleBin(): ReactElement {
  const { desk } = usePane();
  const { rows, isLoading, error, hasMore, loadMore } = useLoad(desk.bin, DELETED, { live: true });
  // A restore that is still on its way has already cleared the date.
  const deleted = rows.filter(({ deletedAt }) => deletedAt);
  return (
    <>
      <BackLink />
      <div className="screen-head">
        <h2>Recycle bin</h2>
      </div>
      {error && (
        <p className="banner" data-tone="bad" role="alert">
          {error.retryable ? "The recycle bin is on the server, which is out of reach." : error.message}
        </p>
      )}
      {deleted.length > 0 ? (
        <ul className="card tickets">
          {deleted.map((ticket) => (
            <Binned key={ticket.id} ticket={ticket} />
          ))}
        </ul>
      ) : (
        !error && <p className="card empty">{isLoading ? "Loading…" : "No deleted tickets."}</p>
      )}
      {hasMore && (
        <button type="button" onClick={loadMore}>
          Show more
        </button>
      )}
    </>
  );
}

function Binned({ ticket }: { readonly ticket: BinnedTicket }): ReactElement {
  const { agent, focusPane } = usePane();
  const { saveAlone } = useSaving();
  const restore = () => saveAlone(({ bin }) => bin.update(ticket, { deletedAt: null })).then(focusPane);
  const purge = () =>
    confirm(`Delete “${ticket.title}” for good?`) && saveAlone(({ bin }) => bin.remove(ticket)).then(focusPane);
  return (
    <li>
      <div className="subject">
        <strong>{ticket.title}</strong>
        <span className="quiet">
          #{ticket.id} · Deleted {ticket.deletedAt && formatTime(ticket.deletedAt)}
        </span>
      </div>
      {agent.isLead && (
        <div className="marks">
          <button type="button" onClick={restore}>
            Restore
          </button>
          <button type="button" onClick={purge}>
            Delete for good
          </button>
        </div>
      )}
    </li>
  );
}
