import type { ReactElement } from "react";
import { usePane } from "../pane/context.js";

export function BackLink(): ReactElement {
  const { hrefTo } = usePane();
  return (
    <a className="back" href={hrefTo("list")}>
      <span aria-hidden="true">←</span> All tickets
    </a>
  );
}
