import { useEditForm, useEntry, useList } from "ifmatch/react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { Comment, Ticket } from "../../helpdesk.gen.js";
import { usePane } from "../pane/context.js";
import { agentName, formatTime } from "../wording.js";
import { EntryBadge } from "./entry-badge.js";
import { Field } from "./field.js";
import { LineForm } from "./line-form.js";

function CommentForm({ id, onClose }: { readonly id: number; readonly onClose: () => void }): ReactElement {
  const { desk, save } = usePane();
  const form = useEditForm(desk.comments, id);
  const input = useRef<HTMLTextAreaElement>(null);
  useEffect(() => input.current?.focus(), []);
  return (
    <form
      onSubmit={async (event) => {
        event.preventDefault();
        if (!(await save(form.apply))) onClose();
      }}
    >
      <Field label="Comment" error={form.errors.body}>
        {(control) => (
          <textarea
            {...control}
            ref={input}
            required
            value={form.values?.body ?? ""}
            onChange={({ target }) => form.set("body", target.value)}
          />
        )}
      </Field>
      <div className="actions">
        <button type="submit">Save comment</button>
      </div>
    </form>
  );
}

function CommentItem({ comment }: { readonly comment: Comment }): ReactElement {
  const { desk, agent } = usePane();
  const entry = useEntry(desk.comments, comment.id);
  const [isEditing, setIsEditing] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    setIsEditing(false);
    toggle.current?.focus();
  };
  return (
    <li>
      <div className="byline">
        {/* The server fills in the author. */}
        <strong>{entry.state === "added" ? agent.name : agentName(comment.author)}</strong>
        <span className="quiet">{formatTime(comment.writtenAt)}</span>
        <EntryBadge entry={entry} />
        <button ref={toggle} type="button" className="plain last" onClick={() => setIsEditing(!isEditing)}>
          {isEditing ? "Cancel" : "Edit"}
        </button>
      </div>
      {isEditing ? <CommentForm id={comment.id} onClose={close} /> : <p className="body">{comment.body}</p>}
      {entry.errors.length > 0 && (
        <div className="banner" data-tone="bad" role="alert">
          <p>{entry.errors.map(({ message }) => message).join(" ")}</p>
          <button type="button" onClick={() => desk.comments.rejectChanges(comment)}>
            Discard
          </button>
        </div>
      )}
    </li>
  );
}

export function Comments({ ticket }: { readonly ticket: Ticket }): ReactElement {
  const { desk, save } = usePane();
  const comments = useList(desk.comments, { where: { ticketId: ticket.id }, orderBy: { writtenAt: "asc" } });
  return (
    <div className="card comments">
      <h3>Comments</h3>
      <ul>
        {comments.map((comment) => (
          <CommentItem key={comment.id} comment={comment} />
        ))}
      </ul>
      <LineForm
        label="Write a comment"
        button="Add comment"
        maxLength={5000}
        onAdd={(body) => save(() => desk.comments.add({ ticketId: ticket.id, body }))}
      />
    </div>
  );
}
