import { useEditForm, useEditor, useEntry, useList } from "ifmatch/react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { Comment } from "../../helpdesk.gen.js";
import { Field } from "../form/field.js";
import { LineForm } from "../form/line-form.js";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import { useSaving } from "../pane/use-saving.js";
import { agentName, formatTime } from "../wording.js";
import { EntryBadge } from "./entry-badge.js";

function CommentForm({ id, onClose }: { readonly id: number; readonly onClose: () => void }): ReactElement {
  const { desk } = usePane();
  const { enqueue } = useSaving();
  const editor = useEditor(desk);
  // A comment that was refused is the client's, since the editor that saved it is closed.
  const [isRefused] = useState(() => desk.comments.entry(id).errors.length > 0);
  const writer = isRefused ? desk : editor;
  const form = useEditForm(writer.comments, id);
  useLeaveGuard(form.isDirty);
  const input = useRef<HTMLTextAreaElement>(null);
  useEffect(() => input.current?.focus(), []);
  return (
    <form
      onSubmit={async (event) => {
        event.preventDefault();
        form.apply();
        if (await enqueue(writer)) onClose();
      }}
    >
      <Field label="Comment" error={form.errors.body}>
        {(control) => (
          <textarea
            {...control}
            ref={input}
            required
            maxLength={5000}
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

export function Comments({ ticketId }: { readonly ticketId: number }): ReactElement {
  const { desk } = usePane();
  const { saveAlone } = useSaving();
  const comments = useList(desk.comments, { where: { ticketId }, orderBy: { writtenAt: "asc" } });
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
        onAdd={(body) => saveAlone((editor) => editor.comments.add({ ticketId, body }))}
      />
    </div>
  );
}
