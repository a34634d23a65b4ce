import { type ReactElement, useState } from "react";
import { useLeaveGuard } from "../pane/use-leave-guard.js";

interface Props {
  readonly label: string;
  readonly button: string;
  readonly maxLength: number;
  readonly onAdd: (text: string) => void;
}

/** One line of text and a button. */
export function LineForm({ label, button, maxLength, onAdd }: Props): ReactElement {
  const [text, setText] = useState("");
  useLeaveGuard(text.trim() !== "");
  return (
    <form
      className="line-form"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim()) onAdd(text.trim());
        setText("");
      }}
    >
      <input
        aria-label={label}
        placeholder={label}
        required
        maxLength={maxLength}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <button type="submit">{button}</button>
    </form>
  );
}
